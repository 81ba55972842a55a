//! The spectra of the exact tables, as one line for each class on a logarithmic scale.

use xtask_front::census::plot::log2_scaled;

use super::classes::Class;
use super::files::RECORD;

const LEFT: usize = 70;
const BOTTOM: usize = 390;
const SIZE_STEP: usize = 48;
const HEIGHT: usize = 330;
const DECADES: u32 = 10;
const WITH_RECORD: &str = "#2b6a9b";
const WITHOUT_RECORD: &str = "#d1641c";

fn caption(x: usize, y: usize, anchor: &str, class: &Class) -> String {
    let name = match class.label.square().count_intercalates() {
        0 if class.autoparatopisms > 1000 => ", cyclic",
        _ if class.autoparatopisms > 1000 => ", Steiner",
        _ => "",
    };
    format!("<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\">{}{name}</text>\n", class.label)
}

pub fn spectra(classes: &[Class]) -> String {
    let first = classes.iter().map(Class::smallest).min().unwrap_or(0);
    let last = classes.iter().map(Class::largest).max().unwrap_or(0);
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
        let points = class.rows().iter().map(|row| format!("{},{}", x(row.size), y(row.sets)));
        let colour = if class.has_record() { WITH_RECORD } else { WITHOUT_RECORD };
        body += &format!(
            r#"<polyline points="{}" fill="none" stroke="{colour}" opacity="0.55">"#,
            Vec::from_iter(points).join(" ")
        );
        body += &format!("<title>{}</title></polyline>\n", class.label);
    }
    // The outliers: the class with the smallest sets, and the one with the fewest.
    if let Some(class) = classes.iter().min_by_key(|class| class.smallest()) {
        let row = &class.rows()[class.rows().len().min(2) - 1];
        body += &caption(x(row.size), y(row.sets) - 9, "middle", class);
    }
    if let Some(class) = classes.iter().min_by_key(|class| class.sets()) {
        let row = &class.rows()[0];
        body += &caption(x(row.size) + 8, y(row.sets) + 12, "start", class);
    }
    let middle = (LEFT + right) / 2;
    let width = right + 30;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"440\" \
         viewBox=\"0 0 {width} 440\"\n \
         font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <text x=\"34\" y=\"30\" font-size=\"15\">The number of critical sets by their size: one \
         line for each main class of order 7</text>\n\
         {body}<text x=\"{middle}\" y=\"430\" text-anchor=\"middle\">\
         size: entries in the set</text>\n\
         <text transform=\"translate(20 225) rotate(-90)\" text-anchor=\"middle\">\
         critical sets</text>\n\
         <text x=\"{middle}\" y=\"352\" text-anchor=\"middle\" fill=\"{WITH_RECORD}\">classes \
         with a set of size {RECORD}</text>\n\
         <text x=\"{middle}\" y=\"370\" text-anchor=\"middle\" fill=\"{WITHOUT_RECORD}\">classes \
         with none</text>\n\
         </svg>\n"
    )
}
