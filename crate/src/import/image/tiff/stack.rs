//! All the full pictures of a TIFF file, as the slices of a volume.

use super::directory::{DAMAGED, Directory, Tag};
use super::{BLACK_IS_ZERO, PALETTE, blank, blocks, first_full_picture, is_full, page, slices, slices_in_page};
use crate::import::image::Read;
use crate::import::image::part::Span;
use crate::import::image::picture::Picture;

pub(in crate::import) struct Stack<'a> {
    pub size: [usize; 3],
    /// A voxel's sides, as far as the file tells them.
    pub sides: Option<[f64; 3]>,
    pub voxel_bytes: usize,
    /// Whether the file is a single picture with several channels.
    pub is_one_colored_page: bool,
    pages: Vec<Directory<'a>>,
    slices_in_page: usize,
    /// If one directory stands for all pages, the bytes from one page to the next.
    page_bytes: Option<usize>,
}

impl<'a> Stack<'a> {
    /// Reads the tags only, and refuses a file that lacks any of the data that they point to.
    pub fn open(bytes: &'a [u8]) -> Read<Self> {
        let (first, _) = first_full_picture(bytes)?;
        let picture = blank(&first)?;
        let chain = Vec::from_iter(first.chain());
        let pages = Vec::from_iter(chain.iter().copied().filter(|tags| is_full(tags) || !is_full(&first)));
        let (depth, slices_in_page) = (slices(&first, pages.len())?, slices_in_page(&first)?);
        let description = String::from_utf8_lossy(first.bytes(Tag::Description));
        refuse_further_axes(&description)?;
        check_pages(&pages, picture.size, bytes.len())?;

        let page_bytes = (depth > pages.len() * slices_in_page).then(|| picture.byte_count());
        if let Some(page_bytes) = page_bytes {
            if first.get(Tag::Compression, 1)? != 1 || first.get(Tag::TileWidth, 0)? != 0 {
                let unread = "a TIFF volume in one packed or tiled page is not read; save each slice as a page";
                return Err(if first.get(Tag::Depth, 1)? > 1 { unread } else { DAMAGED }.into());
            }
            first.part(first.get(Tag::StripOffsets, 0)?, page_bytes.saturating_mul(depth.div_ceil(slices_in_page)))?;
        }
        // ImageJ's links overflow in a large file, whose first directory is then the only one that counts.
        let is_whole = if page_bytes.is_some() { pages.len() == 1 } else { chain[chain.len() - 1].next().is_none() };
        if !is_whole {
            return Err(DAMAGED.into());
        }
        Ok(Self {
            size: [picture.size[0], picture.size[1], depth],
            sides: sides(&first, &description),
            voxel_bytes: picture.pixel_bytes() / slices_in_page,
            is_one_colored_page: depth == 1 && picture.channels > 1,
            pages,
            slices_in_page,
            page_bytes,
        })
    }

    pub fn slice(&self, index: usize, window: [Span; 2]) -> Read<Picture> {
        let number = index / self.slices_in_page;
        let (tags, shift) = self.page_bytes.map_or_else(|| (number, 0), |bytes| (0, number * bytes));
        if slices_in_page(&self.pages[tags])? != self.slices_in_page {
            return Err(format!("page {} of the TIFF file has other planes than the first", number + 1));
        }
        let part = page(&self.pages[tags], shift)?.part(window);
        Ok(if self.slices_in_page > 1 { part.channel(index % self.slices_in_page) } else { part })
    }
}

fn check_pages(pages: &[Directory], size: [usize; 2], file_bytes: usize) -> Read<()> {
    let mut stored = 0_usize;
    for (index, tags) in pages.iter().enumerate() {
        let [width, height] = [tags.get(Tag::Width, 0)?, tags.get(Tag::Height, 0)?];
        if [width, height] != size {
            return Err(format!(
                "the slices are of unequal sizes: the first has {} × {} pixels, and slice {} has {width} × {height}",
                size[0],
                size[1],
                index + 1
            ));
        }
        // Each slice would carry a table of two megabytes.
        if tags.get(Tag::Photometric, BLACK_IS_ZERO)? == PALETTE && tags.get(Tag::Bits, 1)? > 8 {
            return Err("a TIFF stack with a palette of more than 256 colours is not read; save it as grey".into());
        }
        let (_, [offsets, lengths]) = blocks::layout(tags, size)?;
        for (&offset, &length) in offsets.iter().zip(&lengths) {
            stored = stored.saturating_add(tags.part(offset, length)?.len().max(1));
        }
        // Sound blocks do not overlap, so a small file cannot ask for endless work.
        if stored > file_bytes || offsets.len() != lengths.len() {
            return Err(DAMAGED.into());
        }
    }
    Ok(())
}

/// The number that follows a key in the description that ImageJ or OME writes.
fn stated(description: &str, key: &str) -> Option<f64> {
    description.split_once(key)?.1.split(['\n', '"', '\0']).next()?.trim().parse().ok()
}

/// Programs that do not know what the third axis is call it channels or time, so any one of the three will do.
fn refuse_further_axes(description: &str) -> Read<()> {
    for keys in [["\nslices=", "\nchannels=", "\nframes="], [" SizeZ=\"", " SizeC=\"", " SizeT=\""]] {
        if keys.iter().filter(|key| stated(description, key).is_some_and(|count| count > 1.0)).count() > 1 {
            return Err("the TIFF file has several channels or times for each slice; save one of them".into());
        }
    }
    Ok(())
}

fn sides(tags: &Directory, description: &str) -> Option<[f64; 3]> {
    let by_ome = || {
        let side = |key| stated(description, key);
        Some([side(" PhysicalSizeX=\"")?, side(" PhysicalSizeY=\"")?, side(" PhysicalSizeZ=\"")?])
    };
    let by_imagej = || {
        let [across, down] = tags.densities()?;
        // It leaves out a spacing of one unit.
        let depth = stated(description, "\nspacing=").or(description.contains("\nunit=").then_some(1.0))?;
        Some([1.0 / across, 1.0 / down, depth.abs()])
    };
    by_ome().or_else(by_imagej).or_else(|| tags.spacing().map(|[width, height]| [width, height, 1.0]))
}
