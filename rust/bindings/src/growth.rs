//! Branching growth.

use numpy::{PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2};
use patternloom_core::growth::{self, Bias, Fan, Grown, Guide, Place, Plan, Stage};
use patternloom_core::random::Key;
use pyo3::prelude::*;

use crate::arrays;
use crate::settings::Settings;

fn stage(from: &Bound<PyAny>) -> PyResult<Stage> {
    let bias = |name| -> PyResult<Bias> {
        let (strength, direction, line) = from.getattr(name)?.extract()?;
        Ok(Bias { strength, direction, line })
    };
    let number = |name| from.getattr(name)?.extract::<f64>();
    Ok(Stage {
        after: from.getattr("after")?.extract()?,
        centre: from.getattr("centre")?.extract()?,
        within: number("within")?,
        density_limit: number("density_limit")?,
        branch_density_limit: number("branch_density_limit")?,
        persistence: number("persistence")?,
        branch_persistence: number("branch_persistence")?,
        branch_angle: number("branch_angle")?,
        base_gap: number("base_gap")?,
        apex_gap: number("apex_gap")?,
        wander: number("wander")?,
        max_order: from.getattr("max_order")?.extract()?,
        open_only: from.getattr("open_only")?.extract()?,
        growth_bias: bias("growth_bias")?,
        branch_bias: bias("branch_bias")?,
    })
}

#[derive(FromPyObject)]
pub struct PlanParts<'py> {
    stages: Vec<Bound<'py, PyAny>>,
    roots: PyReadonlyArray2<'py, f64>,
    walls: PyReadonlyArray2<'py, f64>,
    fan: Option<(usize, i32, f64)>,
    guide: Option<(PyReadonlyArray2<'py, f64>, Place, f64)>,
}

#[derive(FromPyObject)]
pub struct Outputs<'py> {
    points: PyReadwriteArray2<'py, f64>,
    parents: PyReadwriteArray1<'py, i64>,
    births: PyReadwriteArray1<'py, i32>,
    orders: PyReadwriteArray1<'py, i32>,
    alive: PyReadwriteArray1<'py, u8>,
}

#[pyfunction]
pub fn grow(settings: Settings, plan: PlanParts, key: Key, mut out: Outputs) -> PyResult<usize> {
    let plan = Plan {
        stages: &plan.stages.iter().map(stage).collect::<PyResult<Vec<_>>>()?,
        roots: arrays::records(&plan.roots)?,
        walls: arrays::records(&plan.walls)?,
        fan: plan.fan.map(|(after, pairs, angle)| Fan { after, pairs, angle }),
        guide: match &plan.guide {
            Some((factors, corner, pitch)) => {
                Some(Guide { factors: arrays::grid(factors)?, corner: *corner, pitch: *pitch })
            }
            None => None,
        },
    };
    let out = Grown {
        points: arrays::records_mut(&mut out.points)?,
        parents: arrays::flat_mut(&mut out.parents)?,
        births: arrays::flat_mut(&mut out.births)?,
        orders: arrays::flat_mut(&mut out.orders)?,
        alive: arrays::flat_mut(&mut out.alive)?,
    };
    settings.run(|runtime| growth::grow(runtime, &plan, key, out))
}
