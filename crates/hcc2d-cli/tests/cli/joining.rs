//! Structured-append sets whose parts could be mixed up.

use hcc2d::{Encoder, Mode, Style};
use image::{RgbImage, imageops};

use crate::Sandbox;

/// The parts of two orders whose halves have the same parity, crosswise: a1, b2, a2, b1.
fn crossed_parts() -> [RgbImage; 4] {
    let [[a1, a2], [b1, b2]] = ["Order 1207; pay 350 EUR.", "Order 1270; pay 530 EUR."].map(|text| {
        let parts = Encoder::new(Mode::Qr).version(2).encode_text_parts(text, 2).unwrap();
        [0, 1].map(|index| {
            let pixels = parts[index].to_pixels(&Style::default().scale(4)).unwrap();
            RgbImage::from_raw(pixels.width as u32, pixels.height as u32, pixels.rgb).unwrap()
        })
    });
    [a1, b2, a2, b1]
}

#[test]
fn parts_that_fit_crosswise_are_not_joined() {
    let (sandbox, parts) = (Sandbox::new(), crossed_parts());
    let side = parts[0].width();
    let mut all = RgbImage::new(2 * side, 2 * side);
    for (number, part) in (0..).zip(&parts) {
        imageops::replace(&mut all, part, (number % 2 * side).into(), (number / 2 * side).into());
        part.save(sandbox.path(format!("{number}.png"))).unwrap();
    }
    all.save(sandbox.path("all.png")).unwrap();
    for inputs in ["all.png", "0.png 1.png 2.png 3.png"] {
        let run = sandbox.run(&format!("decode --json {inputs}"));
        run.says(1, "cannot be told apart");
        assert!(run.json().iter().all(|record| record["joined"].as_array().unwrap().is_empty()));
    }
    assert_eq!(sandbox.run("decode 2.png 0.png").text(), "Order 1207; pay 350 EUR.");
}
