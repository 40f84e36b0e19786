//! What designers draw in place of QR's finders.

/// A finder that no reader of runs or shapes would know.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "`color_at` draws each")]
pub enum Eyes {
    EmptyFrame,
    RingInFrame,
    PaleDotInFrame,
    Ring,
    ColoredBlob,
    PaleBlob,
    Brackets,
    Diamond,
    Solid,
    Missing,
}

impl Eyes {
    /// Every style.
    pub const ALL: [Eyes; 10] = {
        use Eyes::*;
        [
            EmptyFrame,
            RingInFrame,
            PaleDotInFrame,
            Ring,
            ColoredBlob,
            PaleBlob,
            Brackets,
            Diamond,
            Solid,
            Missing,
        ]
    };

    /// The colour at some modules across and down from the finder's middle, or `None` for paper.
    pub(crate) fn color_at(self, [x, y]: [f32; 2], ink: [u8; 3]) -> Option<[u8; 3]> {
        const PALE: [u8; 3] = [205, 210, 225];
        let (radius, is_frame) = (x.hypot(y), x.abs().max(y.abs()) > 2.5);
        match self {
            Eyes::EmptyFrame => is_frame.then_some(ink),
            Eyes::RingInFrame => (is_frame || (1.1..1.5).contains(&radius)).then_some(ink),
            Eyes::PaleDotInFrame => is_frame.then_some(ink).or((radius < 1.4).then_some(PALE)),
            Eyes::Ring => (2.6..3.4).contains(&radius).then_some(ink),
            Eyes::ColoredBlob => (radius < 3.2).then_some([225, 70, 40]),
            Eyes::PaleBlob => (radius < 3.2).then_some(PALE),
            Eyes::Brackets => ((is_frame && x.abs().min(y.abs()) > 1.6) || radius < 0.8).then_some(ink),
            Eyes::Diamond => (x.abs() + y.abs() < 3.2).then_some(ink),
            Eyes::Solid => Some(ink),
            Eyes::Missing => None,
        }
    }
}
