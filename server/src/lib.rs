mod diagnostic;
mod signature;
mod syntax;
mod text;
mod typing;
mod workspace;
