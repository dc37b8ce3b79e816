//! Atomic writes, temporary folders and child processes, none of which a signal leaves half done.

use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, WaitOptions};
use sha2::{Digest, Sha256};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// What must go when the process is told to end.
struct Live {
    groups: Vec<Pid>,
    folders: Vec<PathBuf>,
}

static LIVE: Mutex<Live> = Mutex::new(Live { groups: Vec::new(), folders: Vec::new() });

/// A signal is acted on only while nobody holds this, and nobody gets it afterwards.
fn live() -> MutexGuard<'static, Live> {
    static WATCH: Once = Once::new();
    WATCH.call_once(watch_signals);
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn watch_signals() {
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGQUIT]) else { return };
    let _ = std::thread::Builder::new().spawn(move || {
        // A child survives SIGHUP if it inherits that it is ignored, as `nohup` leaves it.
        if !shell("kill -s HUP $$").status().is_ok_and(|status| status.success()) {
            let _ = signals.add_signal(SIGHUP);
        }
        let Some(signal) = signals.forever().next() else { return };
        let live = LIVE.lock().unwrap_or_else(PoisonError::into_inner);
        for &group in &live.groups {
            let _ = rustix::process::kill_process_group(group, Signal::KILL);
            let _ = rustix::process::waitpid(Some(group), WaitOptions::empty());
        }
        for folder in &live.folders {
            // Another thread may still be adding a file.
            let _ = (0..5).any(|_| fs::remove_dir_all(folder).is_ok());
        }
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        std::process::exit(128 + signal);
    });
}

/// A shell that no signal to our own group reaches, and that holds none of our streams.
fn shell(script: &str) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell
        .args(["-c", script])
        .process_group(0)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    shell
}

/// Replaces a file at once or not at all. It keeps its permissions and, if it can, its owner. A symbolic link to
/// it stays one.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        return fs::write(path, bytes);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    let _live = live();
    let mut file = tempfile::Builder::new()
        .prefix(".dlpcf")
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(folder)?;
    file.write_all(bytes)?;
    if let Some(existing) = existing {
        // Only root may give a file away, and anyone else's new file is theirs.
        let _ = std::os::unix::fs::fchown(file.as_file(), Some(existing.uid()), Some(existing.gid()));
        file.as_file().set_permissions(existing.permissions())?;
        file.as_file().sync_data()?;
    }
    file.persist(&path)?;
    Ok(())
}

/// The SHA-256 of a sequence of byte strings, in hexadecimal.
pub fn digest<T: AsRef<[u8]>>(parts: impl IntoIterator<Item = T>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.as_ref().len() as u64).to_le_bytes());
        hasher.update(part);
    }
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A temporary folder.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new() -> io::Result<Scratch> {
        // `LEAN_PATH` is split at `:`.
        let parent =
            Some(std::path::absolute(std::env::temp_dir())?).filter(|it| std::env::join_paths([it]).is_ok());
        let mut live = live();
        let path =
            tempfile::Builder::new().prefix("dlpcf-").tempdir_in(parent.unwrap_or("/tmp".into()))?.keep();
        live.folders.push(path.clone());
        Ok(Scratch(path))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut live = live();
        let _ = fs::remove_dir_all(&self.0);
        live.folders.retain(|folder| *folder != self.0);
    }
}

/// A child process that leads a group of its own, so that whatever it starts ends with it.
pub struct Group {
    pub leader: Child,
    /// Kills the group when its input ends, which covers a SIGKILL of this process.
    guard: Child,
}

impl Group {
    pub fn spawn(command: &mut Command) -> io::Result<Group> {
        let mut live = live();
        let mut guard = shell("read -r group || exit; read -r _; kill -s KILL -- -$group")
            .stdin(Stdio::piped())
            .spawn()?;
        let leader = command.process_group(0).spawn().inspect_err(|_| drop(guard.wait()))?;
        live.groups.push(Pid::from_child(&leader));
        let _ =
            guard.stdin.as_ref().map(|mut input| input.write_all(format!("{}\n", leader.id()).as_bytes()));
        Ok(Group { leader, guard })
    }

    /// Whether the leader has ended. It is not reaped, so its number stays its own.
    pub fn has_ended(&self) -> bool {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        !matches!(rustix::process::waitid(WaitId::Pid(Pid::from_child(&self.leader)), options), Ok(None))
    }

    /// Kills what is left of the group, and gives the leader's status.
    pub fn end(mut self) -> io::Result<ExitStatus> {
        let (mut live, group) = (live(), Pid::from_child(&self.leader));
        let _ = rustix::process::kill_process_group(group, Signal::KILL);
        let _ = self.guard.kill().and_then(|()| self.guard.wait());
        live.groups.retain(|&other| other != group);
        self.leader.wait()
    }
}
