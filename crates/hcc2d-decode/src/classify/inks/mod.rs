//! Reads each ink of a print where it landed.
//!
//! The print palette is cyan, magenta and yellow, each on or off, and black is a fourth ink. So a printed
//! symbol is four binary pictures, each with its own shift and blur. In a fine print the shifts pass half a
//! module, and a module's middle shows its neighbours' inks as much as its own.
//!
//! [`Registration`] finds the shifts from the palette strips. [`InkViews`] then gives the adaptive
//! classifier each ink around its own place, where it otherwise sees the modules' middles.

mod missing;
mod registration;
mod table;
mod views;

pub(crate) use self::missing::missing_ink;
pub(crate) use self::registration::Registration;
pub(crate) use self::table::Ink;
pub(crate) use self::views::InkViews;
