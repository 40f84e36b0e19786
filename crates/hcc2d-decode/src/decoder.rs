//! The options, and the calls that read a picture.

use hcc2d_spec::{Charset, Mode};

use crate::classify::Classifier;
use crate::pixels::{Buffers, ImageView, PixelFormat, Scene, transparency};
use crate::result::{Decoded, Report};
use crate::search::{Budget, Effort, Options, Outcome, over_both_grounds, search};

/// Reads pictures. The default looks for every format, with normal effort and the adaptive classifier.
///
/// Several symbols in one picture are read in parallel, on the current rayon pool.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Decoder {
    pub(crate) options: Options,
}

impl Decoder {
    /// Sets how long to keep trying.
    pub fn effort(self, effort: Effort) -> Self {
        Decoder { options: Options { effort, ..self.options } }
    }

    /// Sets how a module's colour is decided.
    pub fn classifier(self, classifier: Classifier) -> Self {
        Decoder { options: Options { classifier, ..self.options } }
    }

    /// Looks for these kinds of symbol only.
    pub fn modes(self, modes: &[Mode]) -> Self {
        Decoder { options: Options { modes: modes.into(), ..self.options } }
    }

    /// Reads text in this character set where a symbol declares none, in place of a guess.
    pub fn charset(self, charset: Charset) -> Self {
        Decoder { options: Options { charset: Some(charset), ..self.options } }
    }

    /// Every symbol that can be read, in reading order.
    pub fn decode(&self, image: &ImageView) -> Vec<Decoded> {
        self.inspect(image).symbols
    }

    /// The symbols, and also those that were seen but could not be read.
    pub fn inspect(&self, image: &ImageView) -> Report {
        Report::new(self.search(image), &self.options, |place| place)
    }

    /// As [`inspect`](Self::inspect), but a fourth channel is transparency, as in a file.
    pub fn inspect_with_alpha(&self, image: &ImageView) -> Report {
        let Some((rgba, ground)) = transparency::flattened_copy(image) else { return self.inspect(image) };
        let search = |pixels: &[u8]| {
            let view = ImageView::new(pixels, image.width(), image.height(), PixelFormat::Rgba);
            view.map(|view| self.search(&view)).unwrap_or_default()
        };
        Report::new(over_both_grounds(&rgba, Some(ground), &self.options, search), &self.options, |place| {
            place
        })
    }

    fn search(&self, image: &ImageView) -> Outcome {
        let mut buffers = Buffers::default();
        let scene = Scene::new(image, None, &mut buffers);
        search(&scene, &self.options, Default::default(), &mut Budget::new(self.options.effort))
    }

    /// Makes [`Decoded::corrected`] the fewest errors that any classifier leaves, for the test sheet.
    #[doc(hidden)]
    pub fn gauging(self) -> Self {
        Decoder { options: Options { is_gauging: true, ..self.options } }
    }

    /// The [`effort`](Self::effort) that was set.
    pub fn chosen_effort(&self) -> Effort {
        self.options.effort
    }
}
