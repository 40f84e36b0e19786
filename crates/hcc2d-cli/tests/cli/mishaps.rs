//! Signals, limits, closed pipes, and disks or files that fail `send` and `receive` on the way.
#![cfg(target_os = "linux")]

use crate::{Sandbox, random_bytes};

/// Waits until `send` has written some hidden frames into `f`.
const AT_WORK: &str = "until [ $(ls -A f | grep -c partial) -gt 3 ]; do sleep 0.02; done";

#[test]
fn a_hangup_leaves_nothing_and_the_next_run_removes_what_a_kill_left() {
    let sandbox = Sandbox::new();
    sandbox.write("big", random_bytes(8 << 20));
    sandbox.write("small", "small");
    let stopped_by = |signal: &str| {
        sandbox.shell(&format!("$H send big --frames f & {AT_WORK}; kill -{signal} $!; wait $!"))
    };
    stopped_by("HUP").says(129, "interrupted");
    assert_eq!(sandbox.list("f"), [""; 0]);
    assert_eq!(stopped_by("KILL").status, 137);
    assert!(sandbox.list("f").len() > 3);
    sandbox.run("send small --frames f").ok();
    assert_eq!(sandbox.list("f"), ["00001.png", "00002.png"]);
}

#[test]
fn nohup_still_shields_a_command() {
    let sandbox = Sandbox::new();
    sandbox.shell("mkfifo pipe; nohup $H encode --input-file pipe a.png & exec 3> pipe; kill -HUP $!; echo a >&3; exec 3>&-; wait $!").ok();
}

#[test]
fn a_signal_during_the_last_renames_leaves_one_whole_transfer() {
    let sandbox = Sandbox::new();
    sandbox.write("old", random_bytes(30_000));
    sandbox.write("new", random_bytes(20_000));
    // The loop is all built into the shell, and so is quick enough to see the first rename before the last.
    let script = "flags='--frames f --mode qr --version 7 --ec-level L --scale 2 --parity-ratio 0'
        $H send old $flags && ln f/00001.png first
        $H send new $flags --force &
        while [ f/00001.png -ef first ]; do :; done; kill -INT $!; wait
        $H receive f --output-dir out";
    sandbox.shell(script).ok();
    assert_eq!((sandbox.list("out"), sandbox.list("f").len()), (vec!["new".into()], 527));
}

#[test]
fn a_large_file_that_changes_but_keeps_its_time_gives_no_frames() {
    let sandbox = Sandbox::new();
    sandbox.write("big", random_bytes(9 << 20));
    let change =
        "touch -r big time; echo other | dd of=big bs=1M seek=8 conv=notrunc status=none; touch -r time big";
    let script = format!(
        "$H send big --frames f --scale 1 & {AT_WORK}; kill -STOP $!; {change}; kill -CONT $!; wait $!"
    );
    sandbox.shell(&script).says(2, "the file changed while it was being sent");
    assert_eq!(sandbox.list("f"), [""; 0]);
}

#[test]
fn a_missing_or_full_temporary_folder_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("in/big", random_bytes(9 << 20));
    // With its signal ignored, the limit on a file's size fails a write as a full disk would.
    for fault in ["export TMPDIR=missing", "export TMPDIR=in; trap '' XFSZ; ulimit -f 17000"] {
        for command in ["$H send - --name a --gif a.gif < in/big", "$H send in --gif a.gif"] {
            let run = sandbox.shell(&format!("{fault}; {command}"));
            run.says(2, "help: make room there, or name another folder in the variable TMPDIR");
            assert!(
                run.stderr.starts_with("error: cannot keep a temporary copy in")
                    && run.stderr.lines().count() == 2,
                "{run:?}"
            );
        }
    }
}

#[test]
fn a_gif_into_a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write("a", random_bytes(400_000));
    let run = sandbox.shell("{ $H send a --gif -; echo status $? >&2; } | head -c 6");
    assert_eq!((&run.stdout[..], &*run.stderr), (&b"GIF89a"[..], "status 0\n"));
}

#[cfg(feature = "documents")]
#[test]
#[ignore = "holds a process up for longer than the limit of 15 seconds"]
fn a_helper_that_gets_no_processor_time_is_not_out_of_time() {
    let sandbox = Sandbox::new();
    sandbox.write("a", random_bytes(50_000));
    // The helper has a third thread only while its clock runs.
    let script = "$H send a --pdf a.pdf & sender=$!
        until helper=$(cat /proc/$sender/task/*/children) && [ -n \"$helper\" ] && kill -STOP $helper &&
            { [ $(ls /proc/${helper% }/task | wc -l) -gt 2 ] || ! kill -CONT $helper; }; do kill -0 $sender || exit 9; done
        sleep 16; kill -CONT $helper; wait $sender";
    sandbox.shell(script).ok();
}

#[cfg(feature = "encryption")]
#[test]
fn too_little_memory_for_a_passphrase_is_refused_and_loses_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "a secret");
    sandbox.write("words", "words");
    let send = "$H send a --encrypt --passphrase-file words --frames f --version 8";
    sandbox.shell(&format!("ulimit -v 300000; {send}")).says(2, "takes 256 MiB of memory");
    let receive = "$H receive f --passphrase-file words --output-dir out";
    sandbox.shell(&format!("{send}; ulimit -v 300000; {receive}")).says(2, "takes 256 MiB of memory");
    assert_eq!(sandbox.list("out"), ["a.age"]);
}

#[cfg(feature = "encryption")]
#[test]
fn a_file_that_is_too_large_is_refused_before_a_passphrase_is_wanted() {
    let sandbox = Sandbox::new();
    sandbox.shell("truncate -s 20M large; truncate -s 64M larger").ok();
    sandbox.run("send larger --encrypt --pdf a.pdf").says(2, "a paper backup holds");
    sandbox.run("send large --encrypt --pdf a.pdf").says(2, "more than the 4,000 symbols");
    sandbox
        .run("send large --encrypt --gif a.gif --max-data-shards 1 --version 10")
        .says(2, "groups of shards");
}
