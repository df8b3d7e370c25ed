//! A sampler's draws as doubles, whatever their type.

use anyhow::Result;

use crate::element::ElementType;
use crate::options::Sampler;

/// [`Generator::reduce`](lanefill::Generator::reduce) over the sampler's first draws. A batch is whole rows.
pub fn reduce<A: Send>(
    sampler: &Sampler,
    count: u64,
    map: impl Fn(&[f64]) -> A + Sync,
    merge: impl Fn(A, A) -> A + Sync,
) -> Result<A> {
    if let Some(points) = &sampler.points {
        let rows = (1_usize << 14).div_ceil(points.dim);
        let batch = |first: u64| -> Result<A> {
            let len = (count - first).min(rows as u64) as usize * points.dim;
            let (mut doubles, mut singles) = (vec![0.0; len], vec![0.0_f32; len]);
            if sampler.element != ElementType::F32 {
                return Ok(points.fill(first, &mut doubles).map(|()| map(&doubles))?);
            }
            points.fill(first, &mut singles)?;
            Ok(map(&singles.into_iter().map(f64::from).collect::<Vec<_>>()))
        };
        return (0..count)
            .step_by(rows)
            .skip(1)
            .try_fold(batch(0)?, |all, first| Ok(merge(all, batch(first)?)));
    }
    let (mut generator, law) = (sampler.generator.clone(), &sampler.law);
    Ok(if sampler.element == ElementType::F32 {
        let widened = |batch: &mut [f32]| map(&batch.iter().copied().map(f64::from).collect::<Vec<_>>());
        generator.reduce(law, count, widened, merge)?
    } else {
        generator.reduce(law, count, |batch: &mut [f64]| map(batch), merge)?
    })
}

/// Some coordinates of the sampler's first draws, row by row.
pub fn collect(sampler: &Sampler, count: u64, coordinates: &[usize]) -> Result<Vec<f64>> {
    let pick = |batch: &[f64]| {
        let rows = batch.chunks_exact(sampler.dim());
        rows.flat_map(|row| coordinates.iter().map(|&index| row[index])).collect()
    };
    reduce(sampler, count, pick, |mut all: Vec<f64>, next| {
        all.extend(next);
        all
    })
}
