//! One module for each command, and the step from their arguments to the libraries' options.

pub mod capacity;
pub mod decode;
pub mod encode;
pub mod manual;
pub mod receive;
pub mod scan;
pub mod send;

use hcc2d_decode::{Classifier, Decoder, Effort, Mode};
use hcc2d_encode::Palette;

use crate::args::{ClassifierName, EffortName, PaletteModel, ReadingArgs};

fn decoder(effort: EffortName, args: &ReadingArgs) -> Decoder {
    let effort = match effort {
        EffortName::Fast => Effort::Fast,
        EffortName::Normal => Effort::Normal,
        EffortName::Thorough => Effort::Thorough,
    };
    let classifier = match args.classifier {
        ClassifierName::Euclidean => Classifier::Euclidean,
        ClassifierName::Adaptive => Classifier::Adaptive,
    };
    Decoder::default().effort(effort).classifier(classifier).modes(if args.formats.is_empty() {
        Mode::ALL
    } else {
        &args.formats
    })
}

fn palette(model: PaletteModel) -> Palette {
    match model {
        PaletteModel::Model1 => Palette::Model1,
        PaletteModel::Model2 => Palette::Model2,
    }
}
