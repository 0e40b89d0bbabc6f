//! How the command behaves as a citizen of the shell: pipes, terminals, signals and output files.

use std::fs;
use std::process::{Command, Stdio};

use crate::support::{Run, command, credalign_line, root, skip};
use crate::transcript::samples;

const SAMPLE: &str = "-o ontologies/source.owl -o ontologies/target.owl -a alignments/hmatch.rdf alignments/falcon.rdf";

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_exit_status() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut check = command(root());
    let output = check.arg("check").args(SAMPLE.split(' ')).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), String::from_utf8_lossy(&output.stderr).as_ref()), (Some(1), ""));
}

#[test]
fn colour_needs_a_terminal_and_no_no_color() {
    if !cfg!(target_os = "linux") || Command::new("script").arg("--version").output().is_err() {
        return skip("the `script` command of util-linux");
    }
    let on_terminal = |no_color: &str| {
        let line = format!("'{}' check {SAMPLE}", env!("CARGO_BIN_EXE_credalign"));
        let mut script = Command::new("script");
        script.args(["--quiet", "--return", "--command", &line, "/dev/null"]).current_dir(root());
        Run::of(script.env("TERM", "xterm").env("NO_COLOR", no_color)).exits(1).stdout
    };
    assert!(on_terminal("").contains("\x1b[0m"));
    assert!(!on_terminal("1").contains("\x1b[0m"));
    assert!(!credalign_line(root(), &format!("check {SAMPLE}")).stdout.contains('\x1b'));
}

#[test]
fn no_output_overwrites_an_input_or_another_output() {
    let folder = samples();
    let before = fs::read(folder.path().join("alignments/falcon.rdf")).unwrap();
    for (outputs, cause) in [
        ("--out ontologies/../alignments/falcon.rdf", "is an input"),
        ("--out out.rdf --report alignments/falcon.rdf", "is an input"),
        ("--out out.rdf --report ./out.rdf", "two outputs"),
        ("--out out.rdf --report absent/report.html", "folder does not exist"),
        ("--out out.rdf --report alignments", "is a folder"),
    ] {
        for verb in ["repair", "merge"] {
            let run = credalign_line(&folder, &format!("{verb} {SAMPLE} {outputs}")).exits(2);
            assert!(run.stderr.contains(cause), "{verb} {outputs}: {}", run.stderr);
        }
    }
    assert_eq!(fs::read(folder.path().join("alignments/falcon.rdf")).unwrap(), before);
    assert!(!folder.path().join("out.rdf").exists());
}

#[test]
fn warnings_are_folded_on_stderr_and_whole_in_json() {
    let folder = samples();
    let hmatch = fs::read_to_string(folder.path().join("alignments/hmatch.rdf")).unwrap();
    for number in 1..=5 {
        fs::write(folder.path().join(format!("m{number}.rdf")), hmatch.replace("0.62", &format!("1.{number}")))
            .unwrap();
    }
    let line = "check -o ontologies/source.owl -o ontologies/target.owl -a m1.rdf m2.rdf m3.rdf m4.rdf m5.rdf";
    let run = credalign_line(&folder, &format!("{line} --format json")).exits(0);
    assert_eq!(run.json()["warnings"].as_array().unwrap().len(), 5);
    assert_eq!(run.stderr.matches("warning:").count(), 1, "{}", run.stderr);
    assert!(run.stderr.contains("and 4 more"));
}

#[test]
fn a_label_cannot_steer_the_terminal() {
    let folder = samples();
    let source = r#"<http://example.org/source#C001> a <http://www.w3.org/2002/07/owl#Class> ;
        <http://www.w3.org/2000/01/rdf-schema#label> "wipe\u001B[2J" ."#;
    fs::write(folder.path().join("ontologies/source.owl"), source).unwrap();
    for file in ["alignments/hmatch.rdf", "alignments/falcon.rdf"].map(|file| folder.path().join(file)) {
        fs::write(&file, fs::read_to_string(&file).unwrap().replace("#Collection", "#C001")).unwrap();
    }
    let run = credalign_line(&folder, &format!("check {SAMPLE}")).exits(1);
    assert!(run.stdout.contains("wipe") && !run.stdout.contains('\x1b'), "{}", run.stdout);
}

#[test]
fn each_shell_gets_completions_of_commands_and_values() {
    for shell in ["bash", "zsh", "fish"] {
        let script = credalign_line(root(), &format!("completions {shell}")).exits(0).stdout;
        assert!(["repair", "ontology", "answer-sets"].iter().all(|word| script.contains(word)), "{shell}");
    }
}
