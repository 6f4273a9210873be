//! What only Windows has: files that Excel holds open, consoles that close, and double clicks.
#![cfg(windows)]

use std::io::{BufRead, BufReader, Read, Write};
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::ptr::{null, null_mut, without_provenance};
use std::time::Duration;

use windows_sys::Win32::Foundation::HANDLE;
use windows_sys::Win32::Storage::FileSystem::FILE_SHARE_READ;
use windows_sys::Win32::System::Console::{CTRL_C_EVENT, CTRL_CLOSE_EVENT};
use windows_sys::Win32::System::LibraryLoader::{GetModuleHandleA, GetProcAddress};
use windows_sys::Win32::System::Threading::{
    CREATE_NO_WINDOW, CREATE_UNICODE_ENVIRONMENT, CreateProcessW, CreateRemoteThread,
    LPTHREAD_START_ROUTINE, PROCESS_INFORMATION, STARTUPINFOW, TerminateProcess,
};
use windows_sys::s;

use crate::planner::{RATES, plan};
use crate::run::{Folder, Run, files_under};

#[test]
fn an_output_that_is_open_in_excel_gets_another_name() {
    let folder = plan("departure,volume\nA,4\n", RATES, "").1;
    folder.write("l.csv", "last week's");
    folder.write("l (2).csv", "another");
    let mut as_excel_does = std::fs::File::options();
    as_excel_does.read(true).write(true).share_mode(FILE_SHARE_READ);
    let _open = as_excel_does.open(folder.path("l.csv")).unwrap();
    folder
        .run("plan --shipments s.csv --rates r.csv --loads l.csv --report p.html")
        .ends(1)
        .says(&["such as Excel; close it", "was written as l (3).csv", "Book "]);
    assert_eq!([folder.read("l.csv"), folder.read("l (2).csv")], ["last week's", "another"]);
    assert_eq!(folder.table("l (3).csv").len(), 1);
    assert!(folder.read("p.html").contains("Book "));
}

#[test]
fn a_suggested_command_runs_in_the_command_prompt() {
    for heading in ["Zqx & <co>", "Zqx \"\"q\"\" ^ $q", "Zqx %OS% q", "Zqx q\\"] {
        let folder = plan(format!("departure,\"{heading}\"\nA,4\nB,7\n"), RATES, "").1;
        let mut command = folder.command("plan --shipments s.csv --rates r.csv");
        let refused =
            Run::from(command.env_remove("MSYSTEM").env("PROMPT", "$P$G").output().unwrap());
        let line = format!("/s /c \"{}\"", refused.ends(2).err.lines().last().unwrap());
        let pasted = Command::new("cmd").raw_arg(line).current_dir(folder.path("")).output();
        Run::from(pasted.unwrap()).ends(0);
    }
}

/// As the system does it: by a new thread within the process.
fn send_console_event(child: &Child, event: u32) {
    // SAFETY: the routine has the same address in every process, and takes the event as its one argument.
    let thread = unsafe {
        let routine = GetProcAddress(GetModuleHandleA(s!("kernelbase.dll")), s!("CtrlRoutine"));
        let routine: LPTHREAD_START_ROUTINE = std::mem::transmute(routine);
        let event = without_provenance(event as usize);
        CreateRemoteThread(child.as_raw_handle(), null(), 0, routine, event, 0, null_mut())
    };
    assert!(!thread.is_null());
}

#[test]
fn ctrl_c_and_closing_the_console_keep_the_best_plan() {
    let config = "[generator]\nbin_volumes = [50, 60, 70, 80, 90, 100, 110, 120, 130, 140]\nreplications = 1";
    let folder = Folder::with(&[("c.toml", config)]);
    folder.run("generate --config c.toml --out .").ends(0);
    for event in [CTRL_C_EVENT, CTRL_CLOSE_EVENT] {
        // The classical cuts would need years for ten types.
        let mut endless =
            folder.command(&format!("solve c-01.json --cuts integer --report {event}.html"));
        let mut child = endless.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let mut logs = BufReader::new(child.stderr.take().unwrap()).lines();
        let first = logs.next().unwrap().unwrap();
        assert!(first.contains("iteration 1:") && !first.contains('\x1b'), "{first}");
        drop(logs);
        send_console_event(&child, event);
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert!(folder.read(&format!("{event}.html")).contains("stopped early"));
    }
}

/// As Explorer does: with a console of its own, and none of the test's handles. Its temporary files go into `folder`.
fn double_click(folder: &Folder) -> HANDLE {
    let wide = |text: String| Vec::from_iter(text.encode_utf16().chain([0]));
    let program = wide(env!("CARGO_BIN_EXE_stochpack").to_owned());
    let system = std::env::var("SystemRoot").unwrap();
    let variables = wide(format!("SystemRoot={system}\0TMP={}\0", folder.path("").display()));
    let startup = STARTUPINFOW { cb: size_of::<STARTUPINFOW>() as u32, ..Default::default() };
    let (flags, mut started): (_, PROCESS_INFORMATION) =
        (CREATE_NO_WINDOW | CREATE_UNICODE_ENVIRONMENT, Default::default());
    // SAFETY: the texts end in a zero and the variables in two, and all outlive the call.
    let has_started = unsafe {
        let variables = variables.as_ptr().cast();
        CreateProcessW(
            program.as_ptr(),
            null_mut(),
            null(),
            null(),
            0,
            flags,
            variables,
            null(),
            &raw const startup,
            &raw mut started,
        )
    };
    assert_ne!(has_started, 0);
    started.hProcess
}

#[test]
fn a_double_click_opens_the_page() {
    let folder = Folder::with(&[]);
    folder.run("").ends(2).says(&["Usage"]);
    let process = double_click(&folder);
    let for_the_browser = (0..600).find_map(|_| {
        std::thread::sleep(Duration::from_millis(50));
        let text = std::fs::read_to_string(files_under(&folder.path("")).first()?).ok()?;
        Some(text.split_once("href=\"http://")?.1.split_once('"')?.0.to_owned())
    });
    let page = for_the_browser.map(|address| {
        let (host, query) = address.split_once('/').unwrap();
        let (mut line, mut page) = (std::net::TcpStream::connect(host).unwrap(), String::new());
        write!(line, "GET /{query} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n").unwrap();
        line.read_to_string(&mut page).unwrap();
        page
    });
    // SAFETY: the handle is open.
    unsafe { TerminateProcess(process, 0) };
    assert!(page.unwrap().contains("How many containers"));
}
