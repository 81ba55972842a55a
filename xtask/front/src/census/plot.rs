//! The size spectra as one small bar chart for each square, on a shared logarithmic scale.

use std::collections::BTreeMap;

use ls_census::Table;

use crate::sheet::grouped;

/// The width of a line of panels, of the narrowest panel's chart, and of a bar with its gap.
const LINE: usize = 1020;
const LEAST_WIDTH: usize = 150;
const BAR: usize = 15;
const GAP: usize = 20;
const PANEL_HEIGHT: usize = 190;
const MARGIN: [usize; 2] = [50, 50];
const HEIGHT: usize = 119;

/// 64 times the binary logarithm, in whole numbers so that every platform draws the same.
pub fn log2_scaled(count: u64) -> usize {
    let whole = count.ilog2();
    let mut mantissa = (u128::from(count) << 32) >> whole;
    (0..6).fold(whole as usize, |log, _| {
        mantissa = (mantissa * mantissa) >> 32;
        let carry = usize::from(mantissa >> 33 != 0);
        mantissa >>= carry;
        2 * log + carry
    })
}

/// The number of critical sets of each size in one square.
pub struct Spectrum {
    pub name: String,
    pub order: usize,
    pub counts: BTreeMap<usize, u64>,
}

impl From<&Table> for Spectrum {
    fn from(table: &Table) -> Self {
        let counts = table.rows().iter().map(|row| (row.size, row.critical_sets)).collect();
        Self { name: table.label().to_string(), order: table.square().order(), counts }
    }
}

/// From the smallest size to the largest, so that a size with no set shows as a gap.
fn sizes(spectra: &[Spectrum]) -> Vec<usize> {
    let sizes = || spectra.iter().flat_map(|spectrum| spectrum.counts.keys().copied());
    sizes().min().zip(sizes().max()).map_or(Vec::new(), |(least, most)| (least..=most).collect())
}

pub fn spectra(spectra: &[Spectrum]) -> String {
    let orders: Vec<_> = spectra.chunk_by(|a, b| a.order == b.order).collect();
    let chart = orders.iter().map(|group| BAR * sizes(group).len()).fold(LEAST_WIDTH, usize::max);
    let (middle, columns) = (chart / 2, (LINE / (chart + GAP)).max(1));
    let most = spectra.iter().flat_map(|one| one.counts.values().copied()).max().unwrap_or(1);
    let decades = most.ilog10() + 1;
    let height_of = |count| HEIGHT * log2_scaled(count) / log2_scaled(10u64.pow(decades));
    let mut body = String::new();
    let mut slot = 0;
    for group in &orders {
        let sizes = sizes(group);
        // An order that fills whole lines starts on a new one.
        slot = if group.len() >= columns { usize::next_multiple_of(slot, columns) } else { slot };
        for Spectrum { name, counts, .. } in *group {
            let x = MARGIN[0] + slot % columns * (chart + GAP);
            let y = MARGIN[1] + slot / columns * PANEL_HEIGHT + 20 + HEIGHT;
            body += &format!("<g transform=\"translate({x} {y})\">\n");
            for decade in 0..=decades {
                let up = height_of(10u64.pow(decade));
                body += &format!("<path d=\"M0 -{up}h{chart}\" stroke=\"#ddd\"/>\n");
                if slot % columns == 0 {
                    body += &format!(
                        "<text x=\"-26\" y=\"-{up}\" dy=\"3\">10<tspan dy=\"-4\" \
                         font-size=\"8\">{decade}</tspan></text>\n"
                    );
                }
            }
            let total = grouped(counts.values().sum::<u64>());
            let top = HEIGHT + 7;
            body += &format!(
                "<text y=\"-{top}\" font-size=\"13\" font-weight=\"bold\">{name}</text>\n"
            );
            body += &format!(
                "<text x=\"{chart}\" y=\"-{top}\" text-anchor=\"end\">{total} sets</text>\n"
            );
            for (place, size) in sizes.iter().enumerate() {
                let left = middle - BAR * sizes.len() / 2 + BAR * place;
                body += &format!(
                    "<text x=\"{}\" y=\"13\" text-anchor=\"middle\">{size}</text>\n",
                    left + 7
                );
                if let Some(&count) = counts.get(size) {
                    let up = height_of(count).max(1);
                    body +=
                        &format!("<path d=\"M{} 0v-{up}h12v{up}z\" fill=\"#2b6a9b\"/>\n", left + 1);
                }
            }
            body += &format!(
                "<text x=\"{middle}\" y=\"26\" text-anchor=\"middle\" fill=\"#666\">size</text>\n"
            );
            if slot % columns == 0 {
                body += "<text transform=\"translate(-34 -60) rotate(-90)\" text-anchor=\"middle\" \
                         fill=\"#666\">critical sets</text>\n";
            }
            body += "</g>\n";
            slot += 1;
        }
    }
    let width = MARGIN[0] + columns * (chart + GAP);
    let height = MARGIN[1] + slot.div_ceil(columns) * PANEL_HEIGHT;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" \
         font-family=\"sans-serif\" font-size=\"10\" fill=\"#222\">\n<rect width=\"100%\" \
         height=\"100%\" fill=\"white\"/>\n\
         <text x=\"24\" y=\"28\" font-size=\"15\">The number of critical sets (logarithmic scale) \
         by their size, for each main class</text>\n\
         {body}</svg>\n"
    )
}
