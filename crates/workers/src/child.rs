//! Each task runs in a process of its own, so that a crash or a hang is tied to its file and harms no other.
//!
//! The child reads the task's length and bytes. It writes a byte that tells a result from a refusal, and then either.

use shapewright_library::Task;
use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::Stdio;
use std::time::Duration;
use tokio::io::AsyncWriteExt;

const RESULT: u8 = b'+';
const REFUSAL: u8 = b'-';
/// A console sends Ctrl-C and Ctrl-Break to every process on it. This flag keeps a child off the worker's console.
#[cfg(windows)]
const CREATE_NO_WINDOW: u32 = 0x0800_0000;

/// How a child ended.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum End {
    Done(Vec<u8>),
    Refused(String),
    Crashed(String),
}

/// Is the child: does the task on stdin, and writes to stdout. It exits as soon as its worker is gone.
pub fn perform_from_stdin() -> io::Result<()> {
    let (mut length, mut task) = ([0; 8], Vec::new());
    io::stdin().read_exact(&mut length)?;
    io::stdin().take(u64::from_le_bytes(length)).read_to_end(&mut task)?;
    std::thread::spawn(|| {
        _ = io::copy(&mut io::stdin(), &mut io::sink());
        std::process::exit(1)
    });
    let (kind, bytes) =
        Task::perform(&task).map_or_else(|reason| (REFUSAL, reason.into_bytes()), |result| (RESULT, result));
    let mut out = io::stdout().lock();
    out.write_all(&[kind]).and_then(|()| out.write_all(&bytes)).and_then(|()| out.flush())
}

pub(crate) async fn perform(program: &[OsString], task: &[u8], time: Duration) -> End {
    match tokio::time::timeout(time, talk(program, task)).await {
        Ok(Ok(end)) => end,
        Ok(Err(error)) => End::Refused(format!("it cannot start a process: {error}")),
        Err(_) => End::Crashed(format!("it took over {} s", time.as_secs_f64())),
    }
}

async fn talk(program: &[OsString], task: &[u8]) -> io::Result<End> {
    let (name, arguments) = program.split_first().ok_or(io::ErrorKind::NotFound)?;
    let mut command = tokio::process::Command::new(name);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).kill_on_drop(true);
    // Ctrl-C is for the worker alone, which lets its tasks finish.
    #[cfg(unix)]
    command.process_group(0);
    #[cfg(windows)]
    command.creation_flags(CREATE_NO_WINDOW);
    let mut child = command.spawn()?;
    let mut stdin = child.stdin.take().ok_or(io::ErrorKind::BrokenPipe)?;
    // If that fails, the way in which the child ends tells why.
    _ = stdin.write_all(&[&(task.len() as u64).to_le_bytes(), task].concat()).await;
    let output = child.wait_with_output().await?;
    Ok(match output.stdout.split_first().filter(|_| output.status.success()) {
        Some((&RESULT, result)) => End::Done(result.to_vec()),
        Some((&REFUSAL, reason)) => End::Refused(String::from_utf8_lossy(reason).into_owned()),
        _ => {
            let said = String::from_utf8_lossy(&output.stderr);
            let first = said.lines().find(|line| !line.trim().is_empty()).map(|line| format!(", saying {line:.200?}"));
            End::Crashed(format!("it ended with {}{}", output.status, first.unwrap_or_default()))
        }
    })
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    async fn end_of(script: &str, time: Duration) -> End {
        perform(&["sh", "-c", script].map(OsString::from), b"task", time).await
    }

    #[tokio::test]
    async fn a_crash_and_a_hang_are_told_from_an_answer() {
        let long = Duration::from_secs(600);
        assert_eq!(end_of("printf +made", long).await, End::Done(b"made".to_vec()));
        assert_eq!(end_of("printf %s -blind", long).await, End::Refused("blind".to_owned()));
        let End::Crashed(how) = end_of("printf +half; echo no memory >&2; kill -KILL $$", long).await else { panic!() };
        assert!(how.contains("SIGKILL") && how.contains("no memory"), "{how}");
        assert_eq!(
            end_of("exec sleep 600", Duration::from_millis(50)).await,
            End::Crashed("it took over 0.05 s".to_owned())
        );
    }
}
