//! The unsigned integer types that cells and samples can have.

/// An element of a picture, or a sample of noise.
pub trait Sample:
    bytemuck::Pod + Into<u32> + std::ops::BitXor<Output = Self> + Send + Sync
{
    /// The low bits of `value`.
    fn truncate(value: u32) -> Self;
}

macro_rules! impl_sample {
    ($($kind:ty),*) => {$(
        impl Sample for $kind {
            #[inline(always)]
            fn truncate(value: u32) -> Self {
                value as Self
            }
        }
    )*};
}
impl_sample!(u8, u16, u32);
