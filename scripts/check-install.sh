#!/usr/bin/env bash
# Installs credalign outside the checkout, from git and from the packages, and runs the main job with each.
#
#     scripts/check-install.sh [OPTION...]    the options go to `cargo install`; --debug is much quicker
#
# Set CARGO_TARGET_DIR to reuse compiled dependencies.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$scratch/target}

main_job() {
    "$scratch/$1/bin/credalign" query 'Book(pub)' -o ontologies/source.owl -o ontologies/target.owl \
        -d ontologies/data.owl -a alignments/*.rdf --trust hmatch=0.55,falcon=0.45 | grep -w '0\.341'
    echo "the install $1 runs the main job"
}

cd "$scratch"
cp -r "$checkout/ontologies" "$checkout/alignments" .

# A repository of its own, so that what is not yet committed is tested too.
git init --quiet repository
git -C repository --work-tree "$checkout" add --all
git -C repository -c user.name=credalign -c user.email=credalign@example.org commit --quiet --message "To install"
git -C repository checkout --quiet .

cargo install --quiet --locked --git "file://$scratch/repository" --root from-git "$@" credalign
main_job from-git

# The packages stand in for the registry that they would be published to. The other dependencies are on disk by now.
cargo package --quiet --locked --workspace --exclude credalign-fuzz --no-verify --manifest-path repository/Cargo.toml
version=$(cargo pkgid --manifest-path repository/crates/credalign/Cargo.toml | sed 's/.*[#@]//')
patches=()
for package in "$CARGO_TARGET_DIR"/package/credalign-*"$version".crate; do
    tar --extract --touch --file "$package"
    name=$(basename "$package" "-$version.crate")
    [[ $name == credalign ]] || patches+=(--config "patch.crates-io.$name.path='$scratch/$name-$version'")
done
cargo install --quiet --offline --path "credalign-$version" "${patches[@]}" --root from-packages "$@"
main_job from-packages
