//! The size spectra as one small bar chart for each square, on a shared logarithmic scale.

use ls_census::Table;

use crate::sheet::grouped;

const COLUMNS: usize = 6;
const PANEL: [usize; 2] = [170, 190];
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

pub fn spectra(tables: &[Table]) -> String {
    let orders: Vec<_> = tables.chunk_by(|a, b| a.square().order() == b.square().order()).collect();
    let most = tables.iter().flat_map(Table::rows).map(|row| row.critical_sets).max().unwrap_or(1);
    let decades = most.ilog10() + 1;
    let height_of = |count| HEIGHT * log2_scaled(count) / log2_scaled(10u64.pow(decades));
    let mut body = String::new();
    let mut slot = 0;
    for group in &orders {
        let sizes = super::tables::sizes(group);
        // An order that fills whole lines starts on a new one.
        slot = if group.len() >= COLUMNS { usize::next_multiple_of(slot, COLUMNS) } else { slot };
        for table in *group {
            let x = MARGIN[0] + slot % COLUMNS * PANEL[0];
            let y = MARGIN[1] + slot / COLUMNS * PANEL[1] + 20 + HEIGHT;
            body += &format!("<g transform=\"translate({x} {y})\">\n");
            for decade in 0..=decades {
                let up = height_of(10u64.pow(decade));
                body += &format!("<path d=\"M0 -{up}h150\" stroke=\"#ddd\"/>\n");
                if slot % COLUMNS == 0 {
                    body += &format!(
                        "<text x=\"-26\" y=\"-{up}\" dy=\"3\">10<tspan dy=\"-4\" \
                         font-size=\"8\">{decade}</tspan></text>\n"
                    );
                }
            }
            let label = table.label();
            let total = grouped(table.total());
            let top = HEIGHT + 7;
            body += &format!(
                "<text y=\"-{top}\" font-size=\"13\" font-weight=\"bold\">{label}</text>\n"
            );
            body +=
                &format!("<text x=\"150\" y=\"-{top}\" text-anchor=\"end\">{total} sets</text>\n");
            for (place, size) in sizes.iter().enumerate() {
                let left = 75 - 15 * sizes.len() / 2 + 15 * place;
                body += &format!(
                    "<text x=\"{}\" y=\"13\" text-anchor=\"middle\">{size}</text>\n",
                    left + 7
                );
                if let Some(row) = table.rows().iter().find(|row| row.size == *size) {
                    let up = height_of(row.critical_sets).max(1);
                    body +=
                        &format!("<path d=\"M{} 0v-{up}h12v{up}z\" fill=\"#2b6a9b\"/>\n", left + 1);
                }
            }
            body += "<text x=\"75\" y=\"26\" text-anchor=\"middle\" fill=\"#666\">size</text>\n";
            if slot % COLUMNS == 0 {
                body += "<text transform=\"translate(-34 -60) rotate(-90)\" text-anchor=\"middle\" \
                         fill=\"#666\">critical sets</text>\n";
            }
            body += "</g>\n";
            slot += 1;
        }
    }
    let width = MARGIN[0] + COLUMNS * PANEL[0];
    let height = MARGIN[1] + slot.div_ceil(COLUMNS) * PANEL[1];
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
