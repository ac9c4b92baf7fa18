//! The library's problems and runs, as another crate sees them.

use std::time::Duration;

use tightset::{Job, Problem};

const MINUTE: Duration = Duration::from_secs(60);

#[test]
fn a_run_can_be_stepped_and_cloned() {
    let mut run = Problem::read("potts10", &[]).unwrap().start("ascent", &[]).unwrap();
    let start = run.clone();
    assert!(run.step() && run.finish(MINUTE) && !run.step());
    assert_eq!(start.lower().unwrap().to_string(), "1055");
    assert!(run.lower().unwrap().to_f64() > 1500.0 && !run.explanation().is_empty());
}

#[test]
fn results_are_in_the_units_of_the_input() {
    let problem = Problem::parse("job,p,w\na,1.5,1\nb,2,9\nc,1,3\n", &[("machines", "2")]).unwrap();
    let run = problem.solve(MINUTE).unwrap();
    assert!(run.is_optimal());
    assert_eq!(run.upper().unwrap().to_string(), "23.5");
    let last = *run.schedule().unwrap().last().unwrap();
    assert_eq!((last.job, last.start, last.end), ("a", 1.0, 2.5));
    assert!(last.machine.is_some());
}

#[test]
fn a_problem_without_a_schedule_names_its_conflict() {
    let jobs = [Job::new("a", 3).deadline(4), Job::new("b", 9), Job::new("c", 2).deadline(4)];
    let run = Problem::new(jobs, &[]).unwrap().solve(MINUTE).unwrap();
    assert_eq!(
        (run.conflict(), run.schedule(), run.is_optimal()),
        (Some(vec!["a", "c"]), None, false)
    );
}

#[test]
fn bad_input_is_an_error_that_names_its_cause() {
    let one = |job: Job, flags| Problem::new([job], flags);
    let problem = one(Job::new("a", 1), &[]).unwrap();
    let errors = [
        (one(Job::new("a", -1), &[]).unwrap_err(), "processing time of job a"),
        (one(Job::new("a", 1).after("z"), &[]).unwrap_err(), "after z"),
        (one(Job::new("a", 1).after("a"), &[]).unwrap_err(), "cycle"),
        (one(Job::new("a", 1), &[("machines", "0")]).unwrap_err(), "--machines"),
        (one(Job::new("a", 1), &[("objective", "tardiness")]).unwrap_err(), "due date"),
        (Problem::new([], &[]).unwrap_err(), "no jobs"),
        (problem.start("jackson", &[]).unwrap_err(), "does not apply"),
        (problem.start("sidney", &[("speed", "9")]).unwrap_err(), "--speed"),
    ];
    for (error, cause) in errors {
        assert!(error.to_string().contains(cause), "{error}");
    }
}
