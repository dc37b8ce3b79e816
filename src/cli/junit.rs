//! The JUnit XML report: a suite for each file, and a test for each claim.

use super::exit::{Exit, Fatal};
use super::output::printable;
use super::report::{ClaimReport, FileReport, Message};
use super::text::details;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use std::path::Path;

pub fn write(path: &Path, files: &[FileReport]) -> Result<(), Fatal> {
    let mut report = Report::new("dlpcf");
    report.add_test_suites(files.iter().map(suite));
    let xml = report.to_string().map_err(Fatal::input)?.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    crate::files::write_atomically(path, xml.as_bytes())
        .map_err(|error| Fatal::input(format!("cannot write {}: {error}", path.display())))
}

fn suite(file: &FileReport) -> TestSuite {
    let path = printable(&file.path);
    let mut suite = TestSuite::new(&path);
    let mut add = |name: &str, status| {
        let mut case = TestCase::new(name, status);
        case.set_classname(&path);
        suite.add_test_case(case);
    };
    if let Some(first) = file.errors.first() {
        let placed = |error: &Message| match error.line {
            Some(line) => format!("line {line}: {}", error.message),
            None => error.message.clone(),
        };
        let all: Vec<_> = file.errors.iter().map(placed).collect();
        add("(file)", unsuccessful(NonSuccessKind::Error, "input", &placed(first), &all.join("\n")));
    }
    file.claims.iter().for_each(|claim| add(&claim.name, status(claim)));
    suite
}

fn status(claim: &ClaimReport) -> TestCaseStatus {
    let status = claim.status.name();
    match &claim.failure {
        Some(failure) => unsuccessful(
            NonSuccessKind::Error,
            "prover",
            failure.message.lines().next().unwrap_or(status),
            &failure.message,
        ),
        None if claim.exit() == Exit::Success => TestCaseStatus::success(),
        None => unsuccessful(NonSuccessKind::Failure, status, status, &details(claim, None)),
    }
}

fn unsuccessful(kind: NonSuccessKind, ty: &str, message: &str, description: &str) -> TestCaseStatus {
    let mut status = TestCaseStatus::non_success(kind);
    status.set_type(ty).set_message(printable(message)).set_description(printable(description));
    status
}
