use std::fs;
use std::io::Write;
use std::path::Path;

use doocot_store::OutputFile;

fn started(path: &Path) -> OutputFile {
    let mut file = OutputFile::create(path).unwrap();
    file.write_all(b"new").unwrap();
    file
}

fn entries(folder: &Path) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[cfg(unix)]
pub(crate) fn pipe_in(folder: &Path) -> std::path::PathBuf {
    let path = folder.join("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
    path
}

#[test]
fn the_name_changes_only_at_the_commit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    drop(started(&path));
    assert_eq!(entries(folder.path()), 0);

    fs::write(&path, "old and longer").unwrap();
    drop(started(&path));
    let file = started(&path);
    assert_eq!(fs::read(&path).unwrap(), b"old and longer");
    file.commit().unwrap();
    assert_eq!((fs::read(&path).unwrap(), entries(folder.path())), (b"new".to_vec(), 1));
}

#[test]
fn a_folder_is_refused_at_the_start() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["", ".", "missing/", "missing/out"] {
        assert!(OutputFile::create(folder.path().join(name)).is_err(), "{name:?}");
    }
    assert_eq!(entries(folder.path()), 0);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    use super::*;

    #[test]
    fn links_are_kept_whether_or_not_their_target_exists() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name| folder.path().join(name);
        fs::create_dir(at("inner")).unwrap();
        symlink("inner/second", at("first")).unwrap();
        symlink("../target", at("inner/second")).unwrap();
        for _ in 0..2 {
            started(&at("first")).commit().unwrap();
            assert!(at("first").is_symlink() && at("inner/second").is_symlink());
            assert_eq!(fs::read(at("target")).unwrap(), b"new");
            fs::write(at("target"), "old").unwrap();
        }
        symlink("circle", at("circle")).unwrap();
        assert!(OutputFile::create(at("circle")).is_err());
    }

    #[test]
    fn permissions_are_those_of_the_old_file_or_of_any_new_one() {
        let folder = tempfile::tempdir().unwrap();
        let (path, plain) = (folder.path().join("out"), folder.path().join("plain"));
        let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        fs::write(&plain, "").unwrap();
        started(&path).commit().unwrap();
        assert_eq!(mode(&path), mode(&plain));
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        started(&path).commit().unwrap();
        assert_eq!(mode(&path), 0o640);
    }

    #[test]
    fn a_pipe_is_written_to_and_stays() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = pipe_in(folder.path());
        std::thread::scope(|scope| {
            scope.spawn(|| started(&pipe).commit().unwrap());
            assert_eq!(fs::read(&pipe).unwrap(), b"new");
        });
        assert!(fs::metadata(&pipe).unwrap().file_type().is_fifo());
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn the_name_of_an_open_file_is_appended_to() {
        use std::os::fd::AsRawFd;

        let mut open = tempfile::NamedTempFile::new().unwrap();
        open.write_all(b"old ").unwrap();
        started(Path::new(&format!("/dev/fd/{}", open.as_raw_fd()))).commit().unwrap();
        assert_eq!(fs::read(&open).unwrap(), b"old new");
    }
}
