//! Answers and their explanations, laid out for people.

use credalign::{Answer, Answers, Explanation};

use crate::console::{Style, Table, Text, decimal};

/// The width of the first column is taken from so many answers, and is at most so many characters.
const MEASURED: usize = 10_000;
const WIDEST: usize = 70;

/// One line for each answer of a query, and for each on its further pages.
pub fn lay_out<'a>(
    text: &mut Text,
    query: &str,
    answers: impl Iterator<Item = Answer<'a>> + Clone,
    mut pages: impl Iterator<Item = Answers>,
) {
    let widths = answers.clone().take(MEASURED).map(|answer| answer.text().chars().count());
    let Some(width) = widths.map(|width| if width > WIDEST { 0 } else { width }).max() else {
        return text.line(format_args!("{query}  has no answer"));
    };
    lines(text, width, answers);
    while let Some(page) = pages.next().filter(|_| !text.is_closed()) {
        lines(text, width, page.iter());
    }
}

fn lines<'a>(text: &mut Text, width: usize, answers: impl Iterator<Item = Answer<'a>>) {
    let (mut last, mut shown) = (None, String::new());
    for answer in answers {
        if text.is_closed() {
            return;
        }
        let bounds = Some(([answer.lower, answer.upper], answer.exact));
        if last != bounds {
            (last, shown) = (bounds, verdict(&answer));
        }
        match answer.label {
            Some(label) => text.line(format_args!("{:width$}  {shown:8}  {label}", answer.text())),
            None => text.line(format_args!("{:width$}  {shown}", answer.text())),
        }
        answer.explanation.into_iter().for_each(|explanation| explain(text, explanation));
    }
}

fn verdict(answer: &Answer<'_>) -> String {
    match (answer.lower > answer.upper, answer.exact) {
        (true, _) => "[1, 0]  the condition is impossible, so every bound holds".to_owned(),
        (false, true) => interval([answer.lower, answer.upper]),
        // Rounding must not narrow an interval that claims to contain the tight one.
        (false, false) => {
            let [lower, upper] =
                [(answer.lower * 1e6).floor(), (answer.upper * 1e6).ceil()].map(|bound| decimal(bound / 1e6));
            format!("within [{lower}, {upper}], not exact")
        }
    }
}

fn interval([lower, upper]: [f64; 2]) -> String {
    if lower == upper { decimal(lower) } else { format!("[{}, {}]", decimal(lower), decimal(upper)) }
}

fn explain(text: &mut Text, explanation: &Explanation) {
    if explanation.derivations.is_empty() {
        text.styled(Style::Faint, "  nothing derives it");
    }
    for (number, derivation) in (1..).zip(&explanation.derivations) {
        text.styled(
            Style::Heading,
            format_args!("  derivation {number}, with probability {}", decimal(derivation.probability)),
        );
        let mut table = Table::indented(4);
        derivation.steps.iter().for_each(|step| table.row([step.atom.as_str().into(), step.grounds().into()]));
        text.table(&table);
    }
    if !explanation.influences.is_empty() {
        let mut table = Table::new(["  choice", "probability", "if false", "if true", "source"]);
        for it in &explanation.influences {
            let fields = [
                format!("  {}", it.choice),
                decimal(it.probability),
                interval(it.without),
                interval(it.with),
                it.source.clone(),
            ];
            table.row(fields.map(Into::into));
        }
        text.table(&table);
    }
    text.blank();
}
