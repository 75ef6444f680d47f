# Keeps the jars of a checkout up to date.
# shellcheck shell=bash disable=SC2154

is_stale() {
  [[ -f $jar && -d $spark_jars ]] || return 0
  # Folders count too: their times show that a file was removed.
  [[ -n $(cd "$root" && find pom.xml {solver,spark-job}/{pom.xml,src/main} data \
    -newer "$jar" -print -quit 2>/dev/null) ]] && return 0
  [[ -n $(cd "$root" && find release/{,runtime/}pom.xml -newer "$spark_jars") ]]
}

build_if_stale() {
  is_stale || return 0
  [[ -w $root ]] || fail 1 "$root needs a build, and cannot be written to"
  command -v mvn >/dev/null || fail 1 "building mlp needs Maven, and there is no mvn on the PATH"
  mkdir -p "$root/target"
  (
    if command -v flock >/dev/null; then flock 9; fi
    if is_stale; then build; fi
  ) 9>"$root/target/build.lock"
}

build() {
  local log=$root/target/build.log
  echo "mlp: building (a first build also downloads Spark, which takes a minute or two)" >&2
  # A run in progress keeps its jar if that is removed, but not if it is written over.
  rm -rf "$jar" "$root/spark-job/target/classes/mlp/examples"
  if ! (cd "$root" && mvn -B -pl spark-job,release/runtime -am package -Dmaven.test.skip \
    -Dmaven.javadoc.skip -Dmaven.source.skip) </dev/null >"$log" 2>&1; then
    rm -f "$jar"
    { grep -m 20 'ERROR' "$log" || tail -n 20 "$log"; } >&2
    fail 1 "the build failed; its log is $log"
  fi
}
