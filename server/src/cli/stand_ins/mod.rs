//! `tom-lsp tom`, `gom` and `gomantlradaptor`, which write the files that Tom's commands write, so that a
//! Makefile needs no edit. The runtime's sources go beside them.

mod flags;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use base::files::{FileId, FileKind, Files};
use base::paths::{folder_of, stem};
use codegen::{Closure, Origin, Placed, Surroundings, Unit};
use flags::Flags;
use jvm::archive::Entries;
use semantics::resolve;
use semantics::signature::api::GomOptions;
use semantics::signature::standard;

use super::selection::cannot_read;
use super::{Includes, absolute_all, output_folder, print, workspace};
use crate::build::{Failure, errors, roots_of};

pub const COMMANDS: [&str; 3] = ["tom", "gom", "gomantlradaptor"];

#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Words {
    #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
    words: Vec<String>,
}

/// Reads the flags, and does a command's work for each of its files.
fn for_each_input(
    command: &str,
    words: &Words,
    work: fn(&Files, &Flags, &FileId) -> Result<(), Failure>,
) -> Result<ExitCode, Failure> {
    let flags = Flags::read(command, &words.words)?;
    if let Some(answer) = &flags.answer {
        print(answer)?;
        return Ok(ExitCode::SUCCESS);
    }
    // Tom lets a file's extension be left out.
    let extended = |input: &PathBuf| {
        PathBuf::from(format!("{}.{}", input.display(), if command == "tom" { "t" } else { "gom" }))
    };
    let found = |input: &PathBuf| {
        Some(extended(input))
            .filter(|path| !input.is_file() && path.is_file())
            .unwrap_or(input.clone())
    };
    let paths = absolute_all(&flags.inputs.iter().map(found).collect::<Vec<_>>())?;
    let folders = flags
        .includes
        .iter()
        .chain(&flags.destination)
        .filter(|folder| folder.is_dir())
        .cloned()
        .collect();
    let files = workspace(&paths, &Includes { folders })?;
    for path in &paths {
        let file = files.identify(path);
        files.text(&file).map_err(|reason| cannot_read(path, &reason))?;
        work(&files, &flags, &file)?;
    }
    Ok(ExitCode::SUCCESS)
}

/// Fails if a file, or one that it includes, has an error.
fn check(files: &Files, file: &FileId, units: &[Arc<Unit>]) -> Result<(), Failure> {
    errors::before_javac(
        files,
        std::slice::from_ref(file),
        &units.iter().collect::<Vec<_>>(),
        &|_| true,
    )
}

fn sources<'u>(units: impl IntoIterator<Item = &'u Arc<Unit>>) -> Entries {
    units.into_iter().map(|unit| (unit.path(), unit.text.clone().into_bytes())).collect()
}

/// Returns the runtime's classes that some units need, and those of the modules in Tom's library.
fn library_for(files: &Files, units: Vec<Arc<Unit>>) -> Vec<Arc<Unit>> {
    let closure = Closure::of(files, units, Surroundings::NONE);
    let is_library = |unit: &&Arc<Unit>| {
        unit.package.starts_with("tom.library.")
            && unit.origin.file().is_none_or(|file| standard::contains(file))
    };
    closure.units().into_iter().filter(is_library).cloned().collect()
}

/// Writes files as Tom does, over any old ones. The library's are touched only if they differ.
fn write(flags: &Flags, folder: &Path, entries: &Entries) -> Result<(), Failure> {
    if flags.writes_nothing {
        return Ok(());
    }
    output_folder::check_names(folder, entries.keys())?;
    for (name, bytes) in entries {
        let path = folder.join(name);
        let old = std::fs::read(&path).ok().filter(|_| name.starts_with("tom/library/"));
        if old.as_ref().is_some_and(|old| !old.starts_with(resolve::HEADER.as_bytes())) {
            return Err(format!(
                "`{}` was not written by tom-lsp, so it is left as it is",
                path.display()
            )
            .into());
        } else if old.as_ref() != Some(bytes) {
            output_folder::write_whole(&path, |file| file.write_all(bytes))
                .map_err(|error| format!("cannot write `{}`: {error}", path.display()))?;
        }
    }
    Ok(())
}

pub fn tom(words: &Words) -> Result<ExitCode, Failure> {
    for_each_input("tom", words, |files, flags, file| {
        let roots = roots_of(files, file);
        check(files, file, &roots)?;
        let program =
            roots.first().filter(|unit| unit.origin == Origin::Source(file.clone())).cloned();
        let program = program.ok_or(format!("`{}` has no Java class", file.name()))?;
        let address = files.projects().address(file);
        let package = program.package.replace('.', "/");
        let above_package = address
            .ancestors()
            .nth(1 + Path::new(&package).iter().count())
            .filter(|_| folder_of(&address).ends_with(&package));
        let root = flags.destination.as_deref().or(above_package).unwrap_or(folder_of(&address));
        let beside = || {
            flags
                .destination
                .as_ref()
                .map_or(address.with_extension("java"), |folder| folder.join(program.path()))
        };
        let output = flags.output.clone().unwrap_or_else(beside);
        if files
            .find(&std::path::absolute(&output).unwrap_or_default())
            .is_some_and(|there| there == *file || there.kind() != FileKind::Java)
        {
            return Err(format!(
                "`{}` is a source, so it is not overwritten: give `-d` or `-o`",
                output.display()
            )
            .into());
        }
        // Gom writes the classes of a `.gom` file, but no strategies unless it is asked to.
        let closure = Closure::of(files, roots.clone(), Surroundings::NONE);
        let is_ours = |unit: &&Arc<Unit>| match &unit.origin {
            Origin::Gom(holder) => {
                holder.kind() == FileKind::Fragment
                    || holder == file
                    || unit.package.contains(".strategy.")
            }
            _ => false,
        };
        let mut units: Vec<Arc<Unit>> =
            closure.units().into_iter().filter(is_ours).cloned().collect();
        units.extend(
            codegen::gom_classes(files, file)
                .into_iter()
                .filter(|unit| !closure.classes.contains_key(&unit.qualified(&unit.name))),
        );
        units.extend(library_for(files, [roots, units.clone()].concat()));
        write(flags, root, &sources(&units))?;
        // javac reads the output with the encoding that the build gives for the source.
        let encoding = files.text(file).ok().and_then(|text| text.encoding);
        let bytes = encoding
            .and_then(|encoding| encoding.for_java(&program.text))
            .unwrap_or_else(|| program.text.clone().into_bytes());
        write(
            flags,
            folder_of(&output),
            &[(base::paths::name_of(&output).to_owned(), bytes)].into(),
        )
    })
}

/// Places a module and those that it imports as Gom does: by their names, or all below `--package`.
fn placed(files: &Files, flags: &Flags, file: &FileId) -> Vec<Placed> {
    let mut modules = codegen::modules_of(files, file);
    for placed in modules.iter_mut().filter(|placed| !standard::contains(&placed.file)) {
        let source = resolve::source(files, &placed.file);
        let module = &source.syntax.modules[placed.number];
        placed.package = match &flags.package {
            Some(prefix) if !prefix.is_empty() => {
                format!("{prefix}.{}", module.short_name().to_lowercase()).into()
            }
            _ => module.name.text.to_lowercase().into(),
        };
    }
    modules
}

pub fn gom(words: &Words) -> Result<ExitCode, Failure> {
    for_each_input("gom", words, |files, flags, file| {
        let modules = placed(files, flags, file);
        let programs =
            files.projects().project_files(Some(folder_of(&files.projects().address(file))));
        let is_source =
            |file: &FileId| file.kind() != FileKind::Jar && resolve::output(files, file).is_none();
        let converts = |file: &FileId| {
            files
                .text(file)
                .is_ok_and(|text| text.contains(".toATerm(") || text.contains(".fromTerm("))
        };
        let has_aterms =
            programs.iter().any(|listed| converts(&listed.file) && is_source(&listed.file));
        let options = GomOptions {
            has_aterms,
            ..GomOptions::of_flags(flags.gom_options.iter().map(String::as_str))
        };
        let (mut units, mut entries) = (Vec::new(), Entries::new());
        for module in modules.iter().filter(|module| !standard::contains(&module.file)) {
            units.extend(codegen::module_classes(
                files,
                module,
                options,
                &modules,
                flags.has_congruences,
            ));
            let name = resolve::source(files, &module.file).syntax.modules[module.number]
                .short_name()
                .to_owned();
            let path = |prefix| format!("{}/{prefix}{name}.tom", module.package.replace('.', "/"));
            entries.extend(
                [path(""), path("_")]
                    .into_iter()
                    .zip(codegen::mapping_files(files, module, &modules).map(String::into_bytes)),
            );
        }
        check(files, file, &units)?;
        entries.extend(sources(units.iter().chain(&codegen::runtime_for(&units))));
        write(flags, flags.destination.as_deref().unwrap_or(Path::new(".")), &entries)
    })
}

pub fn adaptor(words: &Words) -> Result<ExitCode, Failure> {
    for_each_input("gomantlradaptor", words, |files, flags, file| {
        check(files, file, &[])?;
        let (modules, name) = (placed(files, flags, file), stem(file));
        let of_module = modules
            .first()
            .and_then(|module| module.package.rsplit_once('.'))
            .map(|(prefix, _)| prefix);
        let package = of_module
            .map_or(name.to_lowercase(), |prefix| format!("{prefix}.{}", name.to_lowercase()));
        let adaptor = [Arc::new(codegen::adaptor(files, file, &package, &modules))];
        let mut entries = sources(adaptor.iter().chain(&codegen::runtime_for(&adaptor)));
        entries.insert(
            format!("{}/{name}Tokens.tokens", package.replace('.', "/")),
            codegen::tokens_file(files, file).into_bytes(),
        );
        write(flags, flags.destination.as_deref().unwrap_or(Path::new(".")), &entries)
    })
}
