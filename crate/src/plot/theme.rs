use super::Style;
use plotters::style::RGBColor;

pub struct Theme {
    pub background: RGBColor,
    pub ink: RGBColor,
    palette: [u32; 7],
}

impl Theme {
    /// The palettes follow Okabe and Ito's, for colour-blind readers, with lightness suited to each background.
    pub fn of(style: Style) -> Self {
        if style.dark {
            let palette = [0x56b4e9, 0xf0803c, 0x2fc79b, 0xe39ac4, 0xf0e442, 0x9a9cf5, 0xc4c4c4];
            Self { background: rgb(0x16181d), ink: rgb(0xdcdee3), palette }
        } else {
            let palette = [0x0072b2, 0xd55e00, 0x009e73, 0xc2629a, 0xc98a00, 0x3d9fd6, 0x444444];
            Self { background: rgb(0xffffff), ink: rgb(0x2a2d33), palette }
        }
    }

    pub fn color(&self, index: usize) -> RGBColor {
        rgb(self.palette[index % self.palette.len()])
    }
}

fn rgb(hex: u32) -> RGBColor {
    let [_, red, green, blue] = hex.to_be_bytes();
    RGBColor(red, green, blue)
}
