//! One row of the plan, and the effort that decides whether it is tried.

/// How long the decoder keeps trying.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Effort {
    /// One search and a few readings: for video and large batches.
    Fast,
    /// Also heavy blur, lost finders, lost palette strips, designed symbols and stubborn distortions.
    #[default]
    Normal,
    /// Everything, at every scale.
    Thorough,
}

/// One thing to try.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row<T> {
    /// What `measure plan` and the tests call it.
    pub name: &'static str,
    /// The least effort at which it is tried.
    pub effort: Effort,
    pub action: T,
}

pub(super) const fn row<T>(name: &'static str, effort: Effort, action: T) -> Row<T> {
    Row { name, effort, action }
}
