//! Number systems over the integers and any imaginary quadratic ring.

mod cycles;
mod orbit;
mod period;
mod ring;
mod survey;
mod system;

pub use cycles::label_cycles;
pub use orbit::Measure;
pub use ring::{Point, Ring};
pub use survey::survey;
pub use system::{System, divide};

#[cfg(test)]
mod tests {
    use super::system::MAX_COMPONENT;
    use super::*;
    use crate::{Grid, GridMut, Runtime};

    fn twindragon() -> System {
        System::new([-1, 1], &[[0, 0], [1, 0]], Ring::new([0, -1], true).unwrap()).unwrap()
    }

    #[test]
    fn two_is_1100_in_base_minus_one_plus_i() {
        let (mut numbers, mut digits) = ([[2, 0]], [9; 5]);
        divide(Runtime::all().next().unwrap(), &twindragon(), &mut numbers, &mut digits).unwrap();
        assert_eq!((numbers, digits), ([[0, 0]], [0, 0, 1, 1, 0]));
    }

    /// Tests are built with overflow checks, so a wrapped sum would panic here.
    #[test]
    fn the_largest_numbers_do_not_overflow() {
        for (square, base) in [([0, -1], [1, 1]), ([1, -2], [0, 1]), ([-1, -2], [0, 1])] {
            let ring = Ring::new(square, true).unwrap();
            let max = ring.limit(MAX_COMPONENT);
            let system = System::new(base, &[[max, max], [1 - max, -max]], ring).unwrap();
            let runtime = Runtime::all().next().unwrap();
            let mut corners = [[max, max], [-max, max], [max, -max], [-max, -max]];
            divide(runtime, &system, &mut corners, &mut [0; 4000]).unwrap();
            assert!(divide(runtime, &system, &mut [[max + 1, 0]], &mut [0]).is_err());
        }
    }

    #[test]
    fn a_survey_equals_its_cells_surveyed_alone() {
        for runtime in Runtime::all() {
            let mut labels = [0; 49];
            label_cycles(runtime, &twindragon(), GridMut::new(&mut labels, 7).unwrap()).unwrap();
            assert_eq!((labels[24], labels.iter().sum()), (1, 1u32));
            let measure = Measure::Depth(Grid::new(&labels, 7).unwrap());
            let depths = |centre, cells: &mut [u16], cols| {
                let out = GridMut::new(cells, cols).unwrap();
                survey(runtime, &twindragon(), &[centre], measure, out).unwrap();
            };
            let mut window = vec![0; 90 * 101];
            depths([3, -4], &mut window, 101);
            for (at, &depth) in (0..).zip(&window) {
                let mut alone = [0];
                depths([3 + at % 101 - 50, -4 + 45 - at / 101], &mut alone, 1);
                assert_eq!(alone, [depth]);
            }
        }
    }
}
