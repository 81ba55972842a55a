//! The spectra of the exact tables, as one line for each class on a logarithmic scale.

use super::classes::{Class, HasRecord};
use super::extremes::RECORD;
use crate::census::plot::log2_scaled;

const LEFT: usize = 70;
const BOTTOM: usize = 390;
const SIZE_STEP: usize = 48;
const HEIGHT: usize = 330;
const DECADES: u32 = 10;
const WITH_RECORD: &str = "#2b6a9b";
const WITHOUT_RECORD: &str = "#d1641c";

pub fn spectra(classes: &[Class]) -> String {
    let first = classes.iter().map(|class| class.smallest).min().unwrap_or(0);
    let last = classes.iter().map(|class| class.largest).max().unwrap_or(0);
    let x = |size: usize| LEFT + SIZE_STEP * (size - first);
    let y =
        |count: u64| BOTTOM - HEIGHT * log2_scaled(count.max(1)) / log2_scaled(10u64.pow(DECADES));
    let right = x(last);
    let mut body = String::new();
    for decade in 0..=DECADES {
        let y = y(10u64.pow(decade));
        body += &format!(r##"<path d="M{LEFT} {y}H{right}" stroke="#e2e2e2"/>"##);
        body += &format!(r#"<text x="{}" y="{y}" dy="4">10"#, LEFT - 36);
        body += &format!("<tspan dy=\"-5\" font-size=\"9\">{decade}</tspan></text>\n");
    }
    for size in first..=last {
        let place = format!(r#"x="{}" y="{}""#, x(size), BOTTOM + 20);
        body += &format!("<text {place} text-anchor=\"middle\">{size}</text>\n");
    }
    for class in classes {
        let Some(exact) = &class.exact else { continue };
        let points = exact.spectrum.iter().map(|&(size, sets)| format!("{},{}", x(size), y(sets)));
        let colour =
            if class.has_record() == HasRecord::Yes { WITH_RECORD } else { WITHOUT_RECORD };
        body += &format!(
            r#"<polyline points="{}" fill="none" stroke="{colour}" opacity="0.55">"#,
            Vec::from_iter(points).join(" ")
        );
        body += &format!("<title>{}</title></polyline>\n", class.label);
    }
    let middle = (LEFT + right) / 2;
    let width = right + 30;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"440\" \
         viewBox=\"0 0 {width} 440\"\n \
         font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <text x=\"34\" y=\"30\" font-size=\"15\">The number of critical sets by their size: one \
         line for each exact table of order 7</text>\n\
         {body}<text x=\"{middle}\" y=\"430\" text-anchor=\"middle\">size</text>\n\
         <text x=\"{middle}\" y=\"330\" text-anchor=\"middle\" fill=\"{WITH_RECORD}\">classes \
         with a set of size {RECORD}</text>\n\
         <text x=\"{middle}\" y=\"348\" text-anchor=\"middle\" fill=\"{WITHOUT_RECORD}\">classes \
         with none</text>\n\
         </svg>\n"
    )
}
