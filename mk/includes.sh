#!/bin/sh
# Usage: includes.sh [ROOT]
# Checks that includes run one way, as docs/development.md describes.
set -eu
cd "${1:-.}"
layers='counters kernels support results analysis harness/channels harness/verify harness/engine
    harness/jobs harness/cli/parser harness/releases harness/cli benchmarks examples tests'
# What the rest of the program may see of the kernels.
public='^kernels/(clll|clll_[a-z]+|reducer|settings|algorithm|plugin|conditions|scalar|[a-z]+/(detector|words))\.h$'

# Lines of FILE HEADER.
edges=$(for layer in $layers; do [ ! -d "$layer" ] || echo "$layer"; done |
    xargs grep -rE --include='*.[ch]' --include='*.inc' --include='*.cpp' '^# *include "' |
    sed -E 's/:# *include "([^"]*)".*/ \1/')

echo "$edges" | awk -v layers="$(echo $layers)" -v public="$public" '
    function rank(path,  i) {
        for (i = 1; i <= count; i++)
            if (index(path, layer[i] "/") == 1)
                return i
        return count + 1
    }
    function refuse(why) { print $1 " includes " $2 ": " why; failed = 1 }
    BEGIN { count = split(layers, layer, " ") }
    rank($2) > rank($1) { refuse("that is a later layer, or none") }
    $2 ~ /^kernels\// && $1 !~ /^(kernels|benchmarks|tests)\// && $2 !~ public {
        refuse("that is private to the kernels")
    }
    $1 ~ /^harness\/verify\// && $2 ~ /^kernels\// && $2 != "kernels/conditions.h" {
        refuse("the verifier shares only the list of conditions with the kernels")
    }
    $1 ~ /^harness\/engine\// && $2 ~ /^(kernels|harness\/(channels|verify))\// {
        refuse("the engine knows nothing of lattices")
    }
    $2 ~ /^harness\/releases\// && $1 !~ /^(harness\/releases|tests)\// &&
    $0 != "harness/cli/main.c harness/releases/releases.h" {
        refuse("only main.c knows of earlier releases, through releases.h")
    }
    END { exit failed }' >&2

# x.c and x.h are one module, and tsort names the members of any cycle.
echo "$edges" | sed -E 's/\.[ch]( |$)/\1/g' | tsort >/dev/null
