//! Aligned arrays over owned or mapped memory.
#![allow(unsafe_code)]

use std::alloc::{Layout, handle_alloc_error};
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Range};
use std::ptr::NonNull;
use std::sync::Arc;

use memmap2::{Mmap, MmapMut};

pub(crate) const CACHE_LINE: usize = 64;
const HUGE_PAGE: usize = 2 << 20;

mod sealed {
    pub trait Plain: bytemuck::Pod + Send + Sync {}
}

/// What an [`Array`] can hold: the unsigned integers of fixed width, and arrays of them.
pub trait Element: sealed::Plain {}

impl<T: sealed::Plain> Element for T {}
impl sealed::Plain for u8 {}
impl sealed::Plain for u16 {}
impl sealed::Plain for u32 {}
impl sealed::Plain for u64 {}
impl<T: sealed::Plain, const N: usize> sealed::Plain for [T; N] {}

/// Bytes that stay where they are when their owner moves.
enum Memory {
    Heap(Vec<u8>),
    Pages(MmapMut),
    File(Mmap),
}

/// An array that is being filled. [`freeze`](Self::freeze) turns it into an [`Array`].
pub struct ArrayMut<T> {
    memory: Memory,
    bytes: Range<usize>,
    element: PhantomData<T>,
}

impl<T: Element> ArrayMut<T> {
    /// An array of `len` zeros. A large one takes memory only as it is written.
    ///
    /// Like a `Vec`, it aborts the process if the system refuses the memory.
    pub fn zeroed(len: usize) -> Self {
        let layout = Layout::array::<T>(len).expect("capacity overflow");
        let size = layout.size();
        let (memory, start) = if size < HUGE_PAGE {
            let heap = vec![0; size + CACHE_LINE];
            let start = heap.as_ptr().align_offset(CACHE_LINE);
            (Memory::Heap(heap), start)
        } else {
            let pages =
                MmapMut::map_anon(size + HUGE_PAGE).unwrap_or_else(|_| handle_alloc_error(layout));
            // Only a hint: small pages are slower, and as correct.
            #[cfg(target_os = "linux")]
            let _ = pages.advise(memmap2::Advice::HugePage);
            let start = pages.as_ptr().align_offset(HUGE_PAGE);
            (Memory::Pages(pages), start)
        };
        Self { memory, bytes: start..start + size, element: PhantomData }
    }

    /// Ends the filling, without a copy.
    pub fn freeze(self) -> Array<T> {
        Array::within(self.memory, self.bytes)
    }
}

impl Memory {
    #[inline]
    fn bytes(&self) -> &[u8] {
        match self {
            Memory::Heap(heap) => heap,
            Memory::Pages(pages) => pages,
            Memory::File(file) => file,
        }
    }
}

impl<T: Element> Deref for ArrayMut<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        bytemuck::cast_slice(&self.memory.bytes()[self.bytes.clone()])
    }
}

impl<T: Element> DerefMut for ArrayMut<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        let bytes: &mut [u8] = match &mut self.memory {
            Memory::Heap(heap) => heap,
            Memory::Pages(pages) => pages,
            Memory::File(_) => unreachable!("files are mapped for reading only"),
        };
        bytemuck::cast_slice_mut(&mut bytes[self.bytes.clone()])
    }
}

impl<T: Element> fmt::Debug for ArrayMut<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ArrayMut").field("len", &self.len()).finish()
    }
}

/// An immutable array that starts on a cache line. Clones share the memory.
#[derive(Clone)]
pub struct Array<T> {
    // Kept beside its owner so that an access costs what a slice's does.
    elements: NonNull<[T]>,
    memory: Arc<Memory>,
}

// SAFETY: the elements are plain integers that nobody writes, and `Memory` is `Send` and `Sync`.
unsafe impl<T: Element> Send for Array<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Element> Sync for Array<T> {}

impl<T: Element> Array<T> {
    fn within(memory: Memory, bytes: Range<usize>) -> Self {
        let memory = Arc::new(memory);
        let elements = NonNull::from(bytemuck::cast_slice(&memory.bytes()[bytes]));
        Self { elements, memory }
    }
}

impl Array<u8> {
    pub(crate) fn mapped(file: Mmap) -> Self {
        let bytes = 0..file.len();
        Self::within(Memory::File(file), bytes)
    }

    /// Some of the bytes as an array of their own, if they are aligned and whole elements.
    pub(crate) fn view<T: Element>(&self, bytes: Range<usize>) -> Option<Array<T>> {
        let elements = NonNull::from(bytemuck::try_cast_slice(self.get(bytes)?).ok()?);
        Some(Array { elements, memory: Arc::clone(&self.memory) })
    }
}

impl<T> Deref for Array<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: `elements` was a valid slice of `memory`, which is alive, fixed and unwritten.
        unsafe { self.elements.as_ref() }
    }
}

impl<T: Element> From<&[T]> for Array<T> {
    fn from(elements: &[T]) -> Self {
        let mut array = ArrayMut::zeroed(elements.len());
        array.copy_from_slice(elements);
        array.freeze()
    }
}

impl<T: Element> From<Vec<T>> for Array<T> {
    /// Copies the elements, since a `Vec` is not aligned to a cache line.
    fn from(elements: Vec<T>) -> Self {
        Self::from(elements.as_slice())
    }
}

impl<T: Element> Default for Array<T> {
    fn default() -> Self {
        ArrayMut::zeroed(0).freeze()
    }
}

impl<T> fmt::Debug for Array<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Array").field("len", &self.len()).finish()
    }
}
