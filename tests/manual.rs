//! The manual's links lead somewhere, and its two indexes are whole.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// What a folder of the project holds, by path.
fn entries(folder: impl AsRef<Path>) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path())
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found == extension)
}

fn pages() -> impl Iterator<Item = PathBuf> {
    entries("").chain(entries("docs")).filter(|path| has_extension(path, "md"))
}

/// The lines outside code blocks.
fn prose(page: &str) -> impl Iterator<Item = &str> {
    page.split("```").step_by(2).flat_map(str::lines)
}

/// The targets of a page's links and images, other than web addresses.
fn links(page: &str) -> impl Iterator<Item = &str> {
    let targets = prose(page).flat_map(|line| line.split("](").skip(1));
    targets.filter_map(|rest| rest.split(')').next()).filter(|target| !target.contains("://"))
}

/// The anchors that GitHub gives to a page's headings.
fn anchors(page: &str) -> impl Iterator<Item = String> {
    prose(page).filter(|line| line.starts_with('#')).map(|heading| {
        let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        title.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "")
    })
}

fn resolves(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    target.exists() && (anchor.is_empty() || anchors(&read(&target)).any(|found| found == anchor))
}

#[test]
fn every_link_and_anchor_resolves() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = read(&page);
        let dead = links(&text).filter(|link| !resolves(&page, link));
        broken.extend(dead.map(|link| format!("{}: {link}", page.display())));
    }
    assert!(broken.is_empty(), "broken links: {broken:#?}");
}

#[test]
fn the_readme_links_to_every_page() {
    let readme = read(&root().join("README.md"));
    let linked: Vec<_> = links(&readme).map(|link| root().join(link)).collect();
    let pages = entries("docs").filter(|path| has_extension(path, "md"));
    let lost: Vec<_> = pages.filter(|page| !linked.contains(page)).collect();
    assert!(lost.is_empty(), "not in the README's table: {lost:#?}");
}

#[test]
fn the_recipes_list_every_example() {
    let index = read(&root().join("docs/recipes.md"));
    let linked: Vec<_> =
        links(&index).map(|link| root().join(link.trim_start_matches("../"))).collect();
    let programs = ["examples", "examples/firmware/src/bin", "examples/pico/src/bin"]
        .into_iter()
        .flat_map(entries)
        .filter(|path| has_extension(path, "rs"));
    let devices = entries("examples/firmware/devices").filter(|path| path.is_dir());
    let lost: Vec<_> = programs.chain(devices).filter(|path| !linked.contains(path)).collect();
    assert!(lost.is_empty(), "not in docs/recipes.md: {lost:#?}");
}
