#!/bin/sh
# Runs the Maven pinned in .mvn/maven.properties. It is fetched once: from the repository at
# $MVNW_REPOURL if that is set, otherwise through the mvn on the PATH and its settings.
set -eu

fail() { echo "mvnw: $1" >&2; exit 1; }

pinned="$(cd "$(dirname "$0")" && pwd)/.mvn/maven.properties"
version=$(sed -n 's/^version=//p' "$pinned")
expected=$(sed -n 's/^sha256=//p' "$pinned")
cache="${MAVEN_USER_HOME:-$HOME/.m2}/wrapper"
maven="$cache/apache-maven-$version"

if [ ! -x "$maven/bin/mvn" ]; then
  mkdir -p "$cache"
  scratch=$(mktemp -d "$cache/fetch.XXXXXX")
  trap 'rm -rf "$scratch"' EXIT
  archive="apache-maven-$version-bin.tar.gz"
  echo "mvnw: fetching Maven $version" >&2
  if [ -n "${MVNW_REPOURL:-}" ]; then
    curl -fsSL -o "$scratch/$archive" "${MVNW_REPOURL%/}/org/apache/maven/apache-maven/$version/$archive"
  elif command -v mvn >/dev/null; then
    (cd "$scratch" && mvn -B -q org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy \
      "-Dartifact=org.apache.maven:apache-maven:$version:tar.gz:bin" -DoutputDirectory=. >&2)
  else
    fail "install any Maven, or set MVNW_REPOURL to the address of a Maven repository"
  fi
  actual=$( (sha256sum "$scratch/$archive" 2>/dev/null || shasum -a 256 "$scratch/$archive") | cut -d' ' -f1)
  [ "$actual" = "$expected" ] || fail "$archive has SHA-256 $actual, not $expected"
  tar -xzf "$scratch/$archive" -C "$scratch"
  [ -d "$maven" ] || mv "$scratch/apache-maven-$version" "$maven"
  rm -rf "$scratch"
fi

exec "$maven/bin/mvn" "$@"
