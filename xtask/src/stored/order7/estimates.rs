//! The estimated spectrum of each class.

use anyhow::Result;
use ls_census::Label;
use ls_critical::Estimator;
use xtask_front::console::for_each;
use xtask_front::sheet::Sheet;

/// The walks for each class, which give a standard error of about 3%.
pub const WALKS: u64 = 20_000;

pub fn estimates(labels: &[Label]) -> Result<Sheet> {
    // Each class has its own seed, so that the errors are independent.
    let seed = |label: Label| Label::of_order(7).partition_point(|other| *other <= label) as u64;
    let found = for_each(labels, |label| {
        Ok(Estimator::new(&label.square()).walks(WALKS).seed(seed(label)).run()?)
    })?;
    let mut sheet = Sheet::new(["square", "size", "estimate", "standard_error", "walks"]);
    for (label, estimate) in labels.iter().zip(found) {
        let by_size = estimate.sizes.iter().map(|(size, mean)| (size.to_string(), *mean));
        for (size, mean) in by_size.chain([("all".into(), estimate.total)]) {
            sheet.add(&[
                label,
                &size,
                &format!("{:.3e}", mean.estimate),
                &format!("{:.1e}", mean.standard_error),
                &mean.walks,
            ]);
        }
    }
    Ok(sheet)
}
