mod diagnostic;
mod signature;
mod syntax;
mod text;
mod workspace;
