# Reads the command line and the settings files.
# shellcheck shell=bash disable=SC2034,SC2154

fail() {
  printf 'mlp: %s\n' "$2" >&2
  exit "$1"
}

# Parts the arguments into the application's and those meant for Spark.
read_arguments() {
  command=${1-}
  arguments=() submit_options=() given_settings=()
  master='' engine=spark deploy_mode='' out='' jars='' properties='' heap='' wants_help=''
  if [[ $command != run && $command != plan ]]; then
    arguments=("$@")
    return
  fi
  local name value
  while (($#)); do
    name=${1%%=*}
    case $name in
      --master | --engine | --out | --jars | --set | --conf | --deploy-mode | --properties-file | \
        --name | --queue | --driver-memory | --executor-memory | --executor-cores | \
        --num-executors | --total-executor-cores)
        if [[ $1 == *=* ]]; then
          value=${1#*=}
        elif (($# > 1)) && [[ $2 != --* ]]; then
          value=$2
          shift
        else
          fail 2 "$name needs a value"
        fi
        take_option "$name" "$value"
        ;;
      --)
        arguments+=("$@")
        break
        ;;
      -h | --help) wants_help=yes arguments+=("$1") ;;
      *) arguments+=("$1") ;;
    esac
    shift
  done
}

take_option() {
  case $1 in
    --master) master=$2 ;;
    --engine) engine=$2 arguments+=("$1" "$2") ;;
    --out) out=$2 arguments+=("$1" "$2") ;;
    --set) arguments+=("$1" "$2") ;;
    --jars) jars=${jars:+$jars,}$2 ;;
    --conf)
      [[ $2 == ?*=* ]] || fail 2 "--conf takes KEY=VALUE, not '$2'"
      given_settings+=("$2")
      ;;
    --deploy-mode)
      [[ $2 == client || $2 == cluster ]] || fail 2 "--deploy-mode is client or cluster, not '$2'"
      deploy_mode=$2
      ;;
    --properties-file)
      [[ -f $2 && -r $2 ]] || fail 2 "cannot read the properties file $2"
      properties=$2 submit_options+=("$1" "$2")
      ;;
    --driver-memory)
      [[ $2 =~ ^[0-9]+[mMgGtT][bB]?$ ]] || fail 2 "--driver-memory is a size such as 4g, not '$2'"
      heap=${2%[bB]} submit_options+=("$1" "$2")
      ;;
    --name) given_settings+=("spark.app.name=$2") ;;
    *) submit_options+=("$1" "$2") ;;
  esac
}

# Puts the lines of a file in the array `lines`, without comments, blank lines and outer spaces.
read_lines() {
  lines=()
  [[ -f $1 ]] || return 0
  local line pattern='^[[:space:]]*([^#[:space:]](.*[^[:space:]])?)'
  while IFS= read -r line || [[ -n $line ]]; do
    if [[ $line =~ $pattern ]]; then lines+=("${BASH_REMATCH[1]}"); fi
  done <"$1"
}

# Puts a file of Spark properties in the array `settings`, as KEY=VALUE.
read_settings() {
  settings=()
  [[ -f $1 ]] || return 0
  read_plain_settings "$1" || ask_for_settings file "$1" </dev/null
}

# Saves starting a JVM for a file like those in conf/, and fails on any other line.
read_plain_settings() {
  [[ -r $1 ]] || return 1
  local line comment='^[[:blank:]]*(#[[:print:][:blank:]]*)?$'
  local plain='^([[:alnum:]._-]+)[[:blank:]]+([[:alnum:]._/-]+)$'
  while IFS= read -r line || [[ -n $line ]]; do
    [[ ! $line =~ $comment ]] || continue
    [[ $line =~ $plain ]] || return 1
    settings+=("${BASH_REMATCH[1]}=${BASH_REMATCH[2]}")
  done <"$1"
}

# Fills `settings` from SettingsPrinter, which reads properties as Spark does.
ask_for_settings() {
  settings=()
  local word status=1
  while IFS= read -r -d '' word; do
    if [[ $word == *=* ]]; then settings+=("$word"); else status=$word; fi
  done < <(
    set +e
    "$java" "${quiet[@]}" -XX:TieredStopAtLevel=1 -cp "$jar" \
      mlp.app.internal.launcher.SettingsPrinter "$@"
    printf '%s\0' $?
  )
  [[ $status == 0 ]] || exit "$status"
}

# look_up KEY SETTING...: sets `found` to the last value of the key, and fails if it has none.
look_up() {
  local key=$1 setting status=1
  shift
  found=''
  for setting; do
    if [[ $setting == "$key"=* ]]; then found=${setting#*=} status=0; fi
  done
  return $status
}

is_for_cluster() {
  read_settings "$properties"
  file_settings=("${settings[@]}")
  if [[ -z $master ]] && look_up spark.master "${file_settings[@]}" "${given_settings[@]}"; then
    master=$found
  fi
  [[ -z $wants_help && $engine != [tT][hH][rR][eE][aA][dD][sS] ]] || return 1
  case $master in
    yarn | spark://?* | k8s://?*) return 0 ;;
    '' | local | local\[*)
      [[ $deploy_mode != cluster ]] || fail 2 "--deploy-mode cluster needs a cluster as --master"
      return 1
      ;;
    *) fail 2 "--master is local[N], spark://HOST:PORT, yarn or k8s://URL, not '$master'" ;;
  esac
}
