#!/bin/sh
# Usage: arm64_root.sh FOLDER
# Unpacks Debian's arm64 kernel, a shell and the program's libraries into FOLDER/root. apt keeps its
# lists in FOLDER too, so this needs no root and leaves the system's packages alone.
set -eu

mkdir -p "$1"
folder=$(cd "$1" && pwd)
rm -rf "$folder/root" "$folder/apt"
mkdir -p "$folder/root" "$folder/apt/lists/partial" "$folder/apt/archives/partial"
: >"$folder/apt/status"

# apt reads this after the settings of the system, whose proxy it keeps and whose hooks it drops.
cat >"$folder/apt/settings" <<END
#clear APT::Architectures;
#clear APT::Update;
#clear DPkg;
APT::Architecture "arm64";
APT::Architectures { "arm64"; };
APT::Sandbox::User "$(id -un)";
Acquire::Languages "none";
Dir::Cache "$folder/apt";
Dir::State "$folder/apt";
Dir::State::status "$folder/apt/status";
Dir::Etc::SourceList "$folder/apt/sources.list";
Dir::Etc::SourceParts "-";
END
apt-get indextargets --format 'deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(REPO_URI) $(RELEASE) main' \
    'Origin: Debian' 'Component: main' 'Identifier: Packages' | sort -u >"$folder/apt/sources.list"
[ -s "$folder/apt/sources.list" ] || {
    echo "apt knows no Debian mirror. This needs Debian, after apt-get update." >&2
    exit 2
}
apt() { program=$1 && shift && "apt-$program" -c "$folder/apt/settings" "$@"; }

apt get -qq update
apt get -qq -y --download-only --no-install-recommends install \
    busybox-static libgomp1 libjansson-dev libpapi-dev libgsl-dev librandom123-dev
for package in "$folder"/apt/archives/*.deb; do
    dpkg-deb -x "$package" "$folder/root"
done

# The kernel's own dependencies serve only to install it, and none of its modules is needed.
kernel=$(apt cache depends linux-image-cloud-arm64 | sed -n 's/.*Depends: \(linux-image-.*\)/\1/p')
(cd "$folder/apt" && apt get -qq download "$kernel")
dpkg-deb --fsys-tarfile "$folder"/apt/linux-image-*.deb | tar -xO --wildcards './boot/vmlinuz-*' >"$folder/kernel.partial"
rm -rf "$folder/apt"
mv "$folder/kernel.partial" "$folder/kernel"
