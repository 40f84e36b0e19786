//! Reads each ink of a print where it landed.
//!
//! The print palette is cyan, magenta and yellow, each on or off, and black is a fourth ink. So a printed
//! symbol is four binary pictures, each with its own shift and blur. In a fine print the shifts pass half a
//! module, and a module's middle shows its neighbours' inks as much as its own.
//!
//! [`Registration`] finds the shifts from the palette strips. [`InkClassifier`] then learns one filter for
//! each ink from its own decisions, as the adaptive classifier does for all colours at once.

mod classifier;
mod missing;
mod registration;
mod table;

pub(crate) use self::classifier::InkClassifier;
pub(crate) use self::missing::missing_ink;
pub(crate) use self::registration::Registration;
pub(crate) use self::table::Ink;
