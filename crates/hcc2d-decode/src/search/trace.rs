//! What every stage made of one symbol.

use hcc2d_spec::header::Header;

use crate::classify::{self, Color, Labels};
use crate::correct::Corrector;
use crate::find::Sighting;
use crate::grid::Grid;
use crate::message::Message;
use crate::sample::Samples;

/// The best that reading one symbol achieved.
#[derive(Clone, Debug)]
pub(crate) struct Trace {
    pub sighting: Sighting,
    pub grid: Grid,
    pub samples: Samples,
    pub labels: Labels,
    pub corrector: Corrector,
    pub message: Option<Message>,
    /// The shifts of cyan, magenta and yellow, in modules. They are measured only for the test sheet.
    pub ink_shifts: Option<[[f32; 2]; 3]>,
}

impl Trace {
    pub fn header(&self) -> Header {
        self.corrector.header
    }

    /// Whether it has colours, and not only a border that looks like palette strips.
    pub fn is_in_color(&self) -> bool {
        self.header().mode().is_colored() && self.samples.are_colorful()
    }

    /// The mean colour of each index, as read.
    pub fn palette(&self) -> Vec<Color> {
        classify::palette_of(&self.samples, &self.labels, self.header().mode().colors())
    }

    /// Orders failures by how close they came: blocks corrected, then the share of sure modules.
    pub fn merit(&self) -> f32 {
        let sure = self.labels.least_certainty(3.0).iter().filter(|&&certainty| certainty == 3.0).count();
        self.corrector.progress()
            + sure as f32 / self.labels.index.len() as f32 * self.header().mode().planes() as f32
    }
}
