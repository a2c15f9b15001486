//! `--out` and `--in-place` leave either the old file or the new one.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs::{self, File, Permissions};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, symlink};

use crate::harness::{BINARY, Folder, Follower, Outcome, filler};

fn names(folder: &Folder) -> BTreeSet<OsString> {
    fs::read_dir(folder.path(".")).unwrap().map(|entry| entry.unwrap().file_name()).collect()
}

fn mode(folder: &Folder, name: &str) -> u32 {
    fs::metadata(folder.path(name)).unwrap().mode() & 0o7777
}

/// Runs a line of shell, in which `$0` is the command.
fn shell(folder: &Folder, line: &str) -> Outcome {
    Outcome::of(folder.program("sh").args(["-c", line, BINARY]), b"")
}

#[test]
fn a_replaced_file_keeps_its_permissions_and_owner() {
    let folder = Folder::new();
    for arguments in ["mask --in-place log", "mask log -o log"] {
        folder.write("log", "pin=1\n");
        fs::set_permissions(folder.path("log"), Permissions::from_mode(0o640)).unwrap();
        // Only root can give a file away, and for anyone else the owner is kept trivially.
        _ = std::os::unix::fs::chown(folder.path("log"), Some(1234), Some(5678));
        let owner = || fs::metadata(folder.path("log")).map(|log| (log.uid(), log.gid())).unwrap();
        let before = (names(&folder), owner(), 0o640);
        assert_eq!(folder.run(arguments).succeeds(), "");
        assert_eq!(folder.text("log"), "pin=****\n");
        assert_eq!((names(&folder), owner(), mode(&folder, "log")), before);
    }
}

#[test]
fn new_files_follow_the_umask_unless_they_hold_keys_or_restored_values() {
    let folder = Folder::new();
    let line = r#"umask 002; "$0" mask -o a && "$0" restore -r tokens.yaml -k old.key -o b && "$0" keygen -o c"#;
    shell(&folder, line).succeeds();
    assert_eq!(["a", "b", "c"].map(|name| mode(&folder, name)), [0o664, 0o600, 0o600]);
}

#[test]
fn a_kill_while_writing_out_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::new();
    folder.write("out", "old");
    let before = names(&folder);
    let mut follower = Follower::start(&folder, "mask -o out --threads 1");
    // Far more than a pipe holds, so most of it has been written by the time that this returns.
    follower.send(filler(2000));
    follower.child.kill().unwrap();
    assert_eq!(follower.ends_by_itself().code, None);
    assert_eq!((folder.text("out"), names(&folder)), ("old".into(), before));
}

#[test]
fn a_kill_in_place_leaves_the_original_and_nothing_else() {
    let (folder, log) = (Folder::new(), "pin=1\n".to_owned() + &filler(2000));
    folder.write("log", &log);
    let before = names(&folder);
    // The kernel kills a process at the write that passes this limit.
    let outcome = shell(&folder, r#"ulimit -c 0; ulimit -f 1400; exec "$0" mask --in-place log"#);
    assert_eq!(outcome.code, None, "{}", outcome.stderr);
    assert!(folder.text("log") == log);
    assert_eq!(names(&folder), before);
}

#[test]
fn running_out_of_room_leaves_the_original_and_nothing_else() {
    let (folder, log) = (Folder::new(), "pin=1\n".to_owned() + &filler(2000));
    folder.write("log", &log);
    folder.write("out", "old");
    let before = names(&folder);
    for (blocks, arguments) in [
        (1, "mask --in-place log"),
        (1400, "mask --in-place log --threads 2"),
        (1400, "mask log -o out"),
        (1, "mask log -o new.gz"),
        (0, "keygen --out fresh.key"),
    ] {
        // With the signal ignored, a write past the limit fails as it does on a full disk.
        let line = format!(r#"trap '' XFSZ; ulimit -f {blocks}; exec "$0" {arguments}"#);
        shell(&folder, &line).exits(7, "cannot write");
        assert!(folder.text("log") == log && folder.text("out") == "old", "{arguments}");
        assert_eq!(names(&folder), before);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_behind_standard_output_is_an_error() {
    let folder = Folder::new();
    for arguments in ["mask", "keygen"] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        Outcome::of(folder.command(arguments).stdout(full), b"a")
            .exits(7, "No space left on device");
    }
}

#[test]
fn a_refused_line_leaves_its_file_and_the_later_ones() {
    let folder = Folder::new();
    let (good, bad) = ("{\"pets\":[1,2]}\n", "{\"pets\":[1,2]}\nhunter2\n");
    for (name, content) in [("a", good), ("b", bad), ("c", good)] {
        folder.write(name, content);
    }
    folder.run("mask -r paths.json --in-place a b c").exits(3, "b: ");
    assert_eq!(
        ["a", "b", "c"].map(|name| folder.text(name)),
        ["{\"pets\":[1,\"****\"]}\n", bad, good]
    );
    folder.run("mask -r paths.json b -o new").exits(3, "b: ");
    assert!(!folder.path("new").exists());
}

#[test]
fn a_file_that_grows_meanwhile_is_not_replaced() {
    let folder = Folder::new();
    folder.write("log", "one\n");
    let mut follower = Follower::start(&folder, "mask -o log");
    follower.send(filler(500));
    folder.write("log", "one\ntwo\n");
    follower.close().exits(7, "another program changed it");
    assert_eq!(folder.text("log"), "one\ntwo\n");
}

#[test]
fn links_never_keep_the_unmasked_content() {
    let folder = Folder::new();
    folder.write("log", "pin=1\n");
    symlink("log", folder.path("soft")).unwrap();
    folder.run("mask --in-place soft").succeeds();
    assert!(folder.path("soft").is_symlink());
    assert_eq!(folder.text("log"), "pin=****\n");
    fs::hard_link(folder.path("log"), folder.path("hard")).unwrap();
    folder.run("mask --in-place hard").exits(7, "hard links");
}

#[test]
fn a_named_pipe_is_written_to_and_never_replaced() {
    let folder = Folder::new();
    let line = r#"mkfifo pipe; cat pipe & echo pin=1 | "$0" mask -o pipe; wait"#;
    assert_eq!(shell(&folder, line).succeeds(), "pin=****\n");
    folder.run("mask --in-place pipe").exits(7, "not a regular file");
    assert!(fs::metadata(folder.path("pipe")).unwrap().file_type().is_fifo());
}

#[test]
fn appending_a_file_to_itself_is_refused() {
    let folder = Folder::new();
    folder.write("log", "pin=1\n");
    let log = File::options().append(true).open(folder.path("log")).unwrap();
    Outcome::of(folder.command("mask log").stdout(log), b"").exits(2, "also the output");
    assert_eq!(folder.text("log"), "pin=1\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_replaced_file_keeps_its_access_list() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};

    const NAME: &str = "system.posix_acl_access";
    // The owner writes, user 1234 reads, and the group has nothing under a mask that reads.
    let entries = [
        (0x6_0001, u32::MAX),
        (0x4_0002, 1234),
        (4, u32::MAX),
        (0x4_0010, u32::MAX),
        (0x20, u32::MAX),
    ];
    let words = std::iter::once(2).chain(entries.into_iter().flat_map(<[u32; 2]>::from));
    let list: Vec<u8> = words.flat_map(u32::to_le_bytes).collect();
    let folder = Folder::new();
    folder.write("log", "pin=1\n");
    // Some file systems have no access lists.
    let set = setxattr(folder.path("log"), NAME, &list, XattrFlags::empty());
    folder.run("mask --in-place log").succeeds();
    let mut kept = [0; 64];
    let found = getxattr(folder.path("log"), NAME, &mut kept[..]).map(|length| &kept[..length]);
    assert_eq!(found.ok(), set.ok().map(|()| &list[..]));
}
