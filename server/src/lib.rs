mod analysis;
mod diagnostic;
mod lints;
mod signature;
mod syntax;
mod text;
mod typing;
mod workspace;
