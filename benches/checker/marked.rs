//! The files in benches/models, whose properties are marked with their verdicts.

use std::fs;
use std::path::{Path, PathBuf};

pub struct Marked {
    pub file: PathBuf,
    pub property: String,
    pub holds: bool,
}

impl Marked {
    pub fn all_in(folder: &str) -> Vec<Self> {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/models").join(folder);
        let mut files: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
        files.retain(|file| file.extension().is_some_and(|extension| extension == "hcmtl"));
        files.sort();
        let mut found = Vec::new();
        for file in files {
            for marked in fs::read_to_string(&file).unwrap().split("// expect: ").skip(1) {
                let words: Vec<_> = marked.split_whitespace().collect();
                let [verdict, "property", name, ..] = words[..] else { panic!("a property follows each mark") };
                found.push(Self { file: file.clone(), property: name.into(), holds: verdict == "holds" });
            }
        }
        found
    }

    pub fn model(&self) -> &str {
        self.file.file_stem().unwrap().to_str().unwrap()
    }

    /// A copy of its files, with another value for the model's constant `N`.
    pub fn with_size(&self, size: u32, scratch: &Path) -> PathBuf {
        let (model, copy) =
            (fs::read_to_string(self.file.with_extension("ta")).unwrap(), scratch.join(self.file.file_name().unwrap()));
        let (before, after) = model.split_once("const N = ").unwrap();
        let after = after.trim_start_matches(|it: char| it.is_ascii_digit());
        fs::write(copy.with_extension("ta"), format!("{before}const N = {size}{after}")).unwrap();
        fs::copy(&self.file, &copy).unwrap();
        copy
    }
}
