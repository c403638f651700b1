//! Numbers and tables as people read them.

/// `1234567` as `1,234,567`.
pub fn grouped(number: usize) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}

/// A size in a narrow cell: `1000` as `1k`.
pub fn short(size: usize) -> String {
    match size {
        1_000_000.. => format!("{}M", (size as f64 / 1e6).round()),
        1_000.. => format!("{}k", (size as f64 / 1e3).round()),
        _ => size.to_string(),
    }
}

/// A cost or a ratio, to about three figures.
pub fn figure(value: f64) -> String {
    match value {
        ..9.995 => format!("{value:.2}"),
        ..99.95 => format!("{value:.1}"),
        _ => grouped(value.round() as usize),
    }
}

/// `75.0` as `1:15`.
pub fn minutes(seconds: f64) -> String {
    let seconds = seconds.round() as u64;
    format!("{}:{:02}", seconds / 60, seconds % 60)
}

/// Lines up `rows` in columns: the first `labels` of them to the left, the others to the right.
pub fn columns(rows: &[Vec<String>], labels: usize) -> String {
    let width = |at: usize| rows.iter().filter_map(|row| row.get(at)).map(|cell| cell.chars().count()).max();
    let line = |row: &Vec<String>| {
        let cells = row.iter().enumerate().map(|(at, cell)| {
            let width = width(at).unwrap_or(0);
            if at < labels { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_three_digits() {
        assert_eq!([0.5, 9.999, 99.99, 1_002_003.4].map(figure), ["0.50", "10.0", "100", "1,002,003"]);
    }
}
