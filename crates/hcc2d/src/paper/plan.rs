//! How many sheets a backup takes, and how much of them is parity.
//!
//! Shards go onto the sheets by index and then by group, so each sheet has its share of every group.

use hcc2d_encode::RenderError;
use hcc2d_encode::pdf::{DOT, snapped};
use hcc2d_stream::{SendError, Sender, Shape};

use super::grid::Grid;
use super::options::PaperOptions;
use crate::error::{Error, ErrorKind};
use crate::text::{counted, grouped};

/// Above this, a PDF would have more sheets than anyone prints.
const MAX_SYMBOLS: usize = 4000;

/// A file that leaves room gets larger modules, up to this many dots: 1 mm.
const COARSEST_DOTS: u32 = 24;

/// The sizes that can be asked for, in millimetres. The least is two dots: with fewer, not even the PDF reads.
const MODULE_SIZES: std::ops::RangeInclusive<f64> = 0.084..=1000.0;

const MAX_GROUP_SHARDS: usize = 255;

pub(super) struct Plan {
    pub grid: Grid,
    pub sender: Sender,
    shapes: Vec<Shape>,
}

impl Plan {
    /// The fewest sheets for `stored_size` bytes, with the largest modules that those have room for.
    pub fn new(stored_size: usize, options: &PaperOptions) -> Result<Plan, Error> {
        if let Some(size) = options.module_size {
            if size > 0.0 && size < *MODULE_SIZES.start() {
                let message = format!("modules of {size} mm are too small to print and read back");
                return Err(Error::new(ErrorKind::Invalid, message)
                    .with_help("the least is 0.085 mm, and most printers need twice that or more"));
            }
            if !MODULE_SIZES.contains(&size) {
                return Err(RenderError::ModuleSize(size).into());
            }
            return Plan::on(Grid::best(options, snapped(size))?, stored_size, options);
        }
        let with_dots = |dots: f64| Plan::on(Grid::best(options, dots * DOT)?, stored_size, options);
        let finest_dots = options.purpose.finest_dots(options.mode);
        let finest = with_dots(finest_dots)?;
        let mut coarser = (finest_dots as u32 + 1..=COARSEST_DOTS).rev().map(f64::from).flat_map(with_dots);
        Ok(coarser.find(|plan| plan.sheets() <= finest.sheets()).unwrap_or(finest))
    }

    fn on(grid: Grid, stored_size: usize, options: &PaperOptions) -> Result<Plan, Error> {
        Plan::filling(grid, stored_size, options).or_else(|refusal| {
            // A small file has too few shards to fill many sheets, so each gets fewer symbols.
            let (data, spare) = (stored_size.div_ceil(grid.shard_size), options.spare_sheets.unwrap_or(1));
            let most = MAX_SYMBOLS.min(data.saturating_mul(MAX_GROUP_SHARDS)) / spare.saturating_add(1);
            match grid.with_at_most(most) {
                Some(sparse) => Plan::filling(sparse, stored_size, options).map_err(|_| refusal),
                None => Err(Error::new(
                    ErrorKind::Invalid,
                    format!("this file has too few shards for {}", counted(spare, "spare sheet")),
                )),
            }
        })
    }

    fn filling(grid: Grid, stored_size: usize, options: &PaperOptions) -> Result<Plan, Error> {
        let sender = Sender::new(grid.version.capacity(options.ec_level))
            .max_data_shards(options.max_data_shards.unwrap_or(MAX_GROUP_SHARDS));
        let with_ratio = |ratio: f64| {
            let sender = sender.clone().parity_ratio(ratio);
            Ok::<_, SendError>(Plan { grid, shapes: sender.shapes(stored_size)?, sender })
        };
        let data = stored_size.div_ceil(grid.shard_size);
        if data > MAX_SYMBOLS {
            return Err(too_long());
        }
        if let Some(ratio) = options.parity_ratio {
            return Some(with_ratio(ratio)?).filter(|plan| plan.slots() <= MAX_SYMBOLS).ok_or_else(too_long);
        }

        let least = data.div_ceil(grid.count() - grid.stain_allowance());
        let spare = options.spare_sheets.unwrap_or(least.div_ceil(10));
        for sheets in least.saturating_add(spare)..=MAX_SYMBOLS.div_ceil(grid.count()) {
            // Each group rounds its own parity, so the most that fits is found by trying.
            let room = (sheets * grid.count()).min(data * MAX_GROUP_SHARDS).min(MAX_SYMBOLS);
            for total in (data..=room).rev() {
                let plan = with_ratio((total - data) as f64 / data as f64)?;
                if plan.slots() > room {
                    continue;
                }
                if plan.survives(spare, grid.stain_allowance()) {
                    return Ok(plan);
                }
                break;
            }
        }
        Err(too_long())
    }

    /// The places for shards on all sheets. A few of the last may be empty.
    pub fn slots(&self) -> usize {
        let ends = self
            .shapes
            .iter()
            .enumerate()
            .map(|(group, shape)| (shape.total() - 1) * self.shapes.len() + group + 1);
        ends.max().unwrap_or(0)
    }

    pub fn sheets(&self) -> usize {
        self.slots().div_ceil(self.grid.count())
    }

    /// The fewest sheets of which any restore the file, with `stained` symbols lost on each.
    pub fn needed(&self, stained: usize) -> usize {
        self.sheets() - (1..self.sheets()).take_while(|&lost| self.survives(lost, stained)).count()
    }

    /// Whether each group keeps enough shards if it loses the `lost` sheets that hold most of it, and its share
    /// of `stained` symbols on each of the others.
    fn survives(&self, lost: usize, stained: usize) -> bool {
        let (per_sheet, sheets) = (self.grid.count(), self.sheets());
        self.shapes.iter().enumerate().all(|(group, shape)| {
            let mut on_sheet = vec![0; sheets];
            (0..shape.total())
                .for_each(|index| on_sheet[(index * self.shapes.len() + group) / per_sheet] += 1);
            on_sheet.sort_unstable();
            let left: usize = on_sheet[..sheets.saturating_sub(lost)].iter().sum();
            left * (per_sheet - stained) >= shape.data * per_sheet
        })
    }
}

fn too_long() -> Error {
    let message = format!("the backup needs more than the {} symbols that a PDF takes", grouped(MAX_SYMBOLS));
    Error::new(ErrorKind::OverLimit, message)
        .with_help("make it for a scanner, with fewer spare sheets, or split the file")
        .with_command_help("use --for scanner, a higher --version or fewer --spare-sheets, or split the file")
}

#[cfg(test)]
mod tests {
    use hcc2d_encode::NamedFile;
    use hcc2d_stream::{Receiver, Shard};

    use super::*;
    use crate::paper::Purpose;

    #[test]
    fn a_long_backup_survives_the_loss_of_its_spare_sheets() {
        let mut random = fastrand::Rng::with_seed(16);
        let file = NamedFile::new("a.bin", (0..1_200_000).map(|_| random.u8(..)).collect());
        let options = PaperOptions { spare_sheets: Some(3), ..PaperOptions::default() };
        let plan = Plan::new(file.content.len(), &options).unwrap();
        assert!(plan.shapes.len() > 1 && plan.sheets() - plan.needed(0) >= 3);
        let transfer = plan.sender.split(&file).unwrap();
        let shards: Vec<Shard> = transfer.payloads().map(|payload| Shard::parse(&payload).unwrap()).collect();
        for _ in 0..5 {
            let (lost, mut receiver) = (random.choose_multiple(0..plan.sheets(), 3), Receiver::default());
            let mut kept = shards.iter().filter(|shard| !lost.contains(&(shard.slot() / plan.grid.count())));
            assert!(kept.find_map(|shard| receiver.add(shard.clone()).unwrap()) == Some(file.clone()));
        }
    }

    #[test]
    fn a_small_file_has_any_number_of_spare_sheets() {
        for purpose in [Purpose::Camera, Purpose::Scanner, Purpose::Fine] {
            for (size, spare, module_size) in [(400, 3, None), (8, 40, None), (400, 5, Some(0.127))] {
                let options =
                    PaperOptions { purpose, module_size, spare_sheets: Some(spare), ..Default::default() };
                let plan = Plan::new(size, &options).unwrap();
                assert_eq!((plan.sheets(), plan.needed(0)), (spare + 1, 1), "{purpose:?}, {size} bytes");
            }
        }
    }

    #[test]
    fn each_purpose_fills_its_sheets_and_a_small_file_gets_large_modules() {
        let plan =
            |size, purpose| Plan::new(size, &PaperOptions { purpose, ..PaperOptions::default() }).unwrap();
        assert_eq!(plan(100_000, Purpose::Camera).sheets(), 4);
        assert_eq!(plan(250_000, Purpose::Scanner).sheets(), 3);
        assert_eq!(plan(750_000, Purpose::Fine).sheets(), 3);
        let small = plan(400, Purpose::Scanner);
        assert!(small.sheets() == 2 && small.grid.module_size > 1.0);
    }
}
