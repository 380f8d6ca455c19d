//! Many pictures on one page.

use crate::Picture;
use embedded_graphics::mono_font::{MonoTextStyle, iso_8859_15::FONT_6X13};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Alignment, Text};
use image::RgbaImage;
use image::imageops::{FilterType, overlay, resize};

const GROUND: [u8; 4] = [244, 242, 238, 255];
const INK: [u8; 4] = [70, 68, 66, 255];
/// The height of a caption's line, in pixels.
const LINE: u32 = 20;

/// Lays pictures out in rows on a pale ground.
pub fn contact_sheet(pictures: &[Picture], columns: usize) -> Picture {
    let cell = pictures.iter().flat_map(Picture::size).max().unwrap_or(1);
    lay_out(pictures.iter().map(|picture| ("", picture.clone())), pictures.len(), columns, [cell; 2])
}

/// The same for `count` pictures that come one by one, each made to fit a square cell and with a caption under it.
/// Letters outside Western Europe's become question marks.
pub fn captioned_sheet<'a>(
    pictures: impl Iterator<Item = (&'a str, Picture)>,
    count: usize,
    columns: usize,
    cell: u32,
) -> Picture {
    let fitted = |picture: Picture| match picture
        .size()
        .map(|side| (side * cell / picture.0.width().max(picture.0.height())).max(1))
    {
        size if size == picture.size() => picture,
        [width, height] => {
            Picture(resize(&picture.on([GROUND[0], GROUND[1], GROUND[2]]).0, width, height, FilterType::CatmullRom))
        }
    };
    lay_out(pictures.map(|(caption, picture)| (caption, fitted(picture))), count, columns, [cell, cell + LINE])
}

/// A small square with a text in its middle, a word to a line.
pub fn placard(text: &str) -> Picture {
    let (words, style) =
        (Vec::from_iter(text.split_whitespace().take(4)), MonoTextStyle::new(&FONT_6X13, BinaryColor::On));
    let side = words.iter().map(|word| 6 * word.chars().take(40).count() as u32 + 16).fold(64, u32::max);
    let mut card = RgbaImage::from_pixel(side, side, GROUND.into());
    let first = Point::new(side as i32 / 2, side as i32 / 2 + 10 - 13 * words.len() as i32 / 2);
    let Ok(_) = Text::with_alignment(&words.join("\n"), first, style, Alignment::Center).draw(&mut Page(&mut card));
    Picture(resize(&card, 3 * side, 3 * side, FilterType::Nearest))
}

/// The first four words of a text, a word to a line, as the corners of rectangles. They are about the origin with y up,
/// and reach 1 from it.
pub fn lettering(text: &str) -> Vec<[[f64; 2]; 2]> {
    let (card, mut runs) = (placard(text).0, Vec::new());
    for y in (0..card.height()).step_by(3) {
        let (row, mut x) = (Vec::from_iter((0..card.width()).map(|x| card[(x, y)].0 != GROUND)), 0);
        for run in row.chunk_by(|a, b| a == b) {
            runs.extend(run[0].then_some([[x, -i64::from(y) - 3], [x + run.len() as i64, -i64::from(y)]]));
            x += run.len() as i64;
        }
    }
    let ends = |axis: usize| runs.iter().flatten().map(move |corner| corner[axis]);
    let [[left, right], [bottom, top]] =
        [0, 1].map(|axis| [ends(axis).min(), ends(axis).max()].map(|end| end.unwrap_or(0) as f64));
    let reach = (right - left).hypot(top - bottom) / 2.0;
    let placed =
        |[x, y]: [i64; 2]| [(x as f64 - (left + right) / 2.0) / reach, (y as f64 - (bottom + top) / 2.0) / reach];
    runs.iter().map(|run| run.map(placed)).collect()
}

fn lay_out<'a>(
    pictures: impl Iterator<Item = (&'a str, Picture)>,
    count: usize,
    columns: usize,
    [width, height]: [u32; 2],
) -> Picture {
    let columns = columns.clamp(1, count.max(1));
    let mut sheet = Picture(RgbaImage::from_pixel(
        width * columns as u32,
        height * count.div_ceil(columns).max(1) as u32,
        GROUND.into(),
    ));
    for (index, (caption, picture)) in pictures.enumerate() {
        let [x, y] = [(index % columns) as u32 * width, (index / columns) as u32 * height];
        overlay(&mut sheet.0, &picture.0, x.into(), y.into());
        // Names that differ mostly do so at the end.
        let (room, letters) = (
            (width as usize / 6).saturating_sub(1).max(4),
            Vec::from_iter(caption.chars().filter(|c| !c.is_control())),
        );
        let shown = match letters.len() > room {
            true => String::from_iter(
                letters[..room / 2].iter().chain(&['~']).chain(&letters[letters.len() - (room - 1) / 2..]),
            ),
            false => String::from_iter(letters),
        };
        let place = Point::new((x + width / 2) as i32, (y + width + 10) as i32);
        let Ok(_) =
            Text::with_alignment(&shown, place, MonoTextStyle::new(&FONT_6X13, BinaryColor::On), Alignment::Center)
                .draw(&mut Page(&mut sheet.0));
    }
    sheet
}

struct Page<'a>(&'a mut RgbaImage);

impl OriginDimensions for Page<'_> {
    fn size(&self) -> Size {
        self.0.dimensions().into()
    }
}

impl DrawTarget for Page<'_> {
    type Color = BinaryColor;
    type Error = std::convert::Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(&mut self, pixels: I) -> Result<(), Self::Error> {
        for Pixel(point, _) in pixels {
            self.0.get_pixel_mut_checked(point.x as u32, point.y as u32).into_iter().for_each(|pixel| pixel.0 = INK);
        }
        Ok(())
    }
}
