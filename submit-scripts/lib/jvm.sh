# shellcheck shell=bash disable=SC2154 # The launcher and its libraries share variables.
# The command lines of the JVMs that run on this machine.

# Sets java, and the names of its stores of shared classes, which serve one version only.
find_java() {
  if [[ -n $JAVA_HOME ]]; then
    java=$JAVA_HOME/bin/java
    [[ -x $java ]] || fail 1 "JAVA_HOME is $JAVA_HOME, which has no bin/java"
  else
    java=$(command -v java) || fail 1 "Java 17 or newer is needed: put java on the PATH or set JAVA_HOME"
  fi
  local real release='' version='JAVA_VERSION="((1\.)?([0-9]+)[0-9._]*)'
  real=$(readlink -f "$java" 2>/dev/null) || real=$java
  [[ ! -r ${real%/bin/java}/release ]] || release=$(<"${real%/bin/java}/release")
  solve_classes='' spark_classes=''
  if [[ $release =~ $version ]]; then
    version=${BASH_REMATCH[1]}
    ((BASH_REMATCH[3] >= 17)) || fail 1 "Java 17 or newer is needed, and $java is Java $version"
    solve_classes=$lib/classes-$version.jsa spark_classes=$bundled_spark/classes-$version.jsa
  fi
}

# Sets jvm. Of two flags the later one wins, and Java reads JAVA_TOOL_OPTIONS and JDK_JAVA_OPTIONS
# first, so a default is left out where one of those could contradict it.
plain_jvm() {
  local theirs="$JAVA_TOOL_OPTIONS $JDK_JAVA_OPTIONS $_JAVA_OPTIONS $JAVA_OPTS $LOWMODE_JAVA_OPTS"
  local extra huge_pages=/sys/kernel/mm/transparent_hugepage/enabled
  jvm=("$java" -Dfile.encoding=UTF-8 -Duser.language=en -Duser.country=US)
  # The JVM's own warnings would land among the results.
  [[ $theirs == *-Xlog* || $theirs == *-verbose* ]] || jvm+=(-Xlog:disable '-Xlog:all=warning,cds*=off:stderr')
  # An -Xmx anywhere overrides this.
  [[ $theirs == *MaxRAMPercentage* ]] || jvm+=(-XX:MaxRAMPercentage=75)
  # A compacting collector, with most of the heap old: factors are large arrays that live long.
  [[ $theirs =~ -XX:\+Use[A-Za-z0-9]+GC ]] || jvm+=(-XX:+UseParallelGC -XX:NewRatio=7)
  [[ ! -r $huge_pages || $(<"$huge_pages") == *'[never]'* ]] || jvm+=(-XX:+UseTransparentHugePages)
  # Vector code is slow until it is compiled, and needs hardly any profile for that.
  [[ $theirs == *CompileCommand* ]] ||
    jvm+=(-XX:CompileCommand=quiet '-XX:CompileCommand=CompileThresholdScaling,org.lowmode.kernel.Vector*::*,0.05')
  [[ ! -t 2 ]] || jvm+=(-Dlowmode.terminal=true)
  read -rd '' -a extra <<<"$JAVA_OPTS $LOWMODE_JAVA_OPTS" || true
  jvm+=("${extra[@]}" ${memory:+"-Xmx${memory}m"})
}

# Stores the classes of two solves, already parsed, once for each jar. The second is large enough to
# load the vector kernels. The store is made from a list: one that a running JVM writes at its exit
# holds methods that later runs never compile (JDK-8306460). Java ignores a store that does not fit,
# and an empty one marks a Java that cannot make any.
share_solve_classes() (
  [[ -n $solve_classes && -w $lib && (! -e $solve_classes || $jar -nt $solve_classes) ]] || return 0
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS JAVA_OPTS LOWMODE_JAVA_OPTS memory
  local draft=$solve_classes.$$
  trap 'rm -f "$draft" "$draft.list"' EXIT
  plain_jvm
  {
    "${jvm[@]}" -XX:TieredStopAtLevel=1 "-XX:DumpLoadedClassList=$draft.list" -jar "$jar" \
      solve operator=laplacian dim=2 'mesh=[8, 144]' k=5 'rho=1 + x' &&
      "${jvm[@]}" -Xshare:dump --add-modules=jdk.incubator.vector -cp "$jar" \
        "-XX:SharedClassListFile=$draft.list" "-XX:SharedArchiveFile=$draft"
  } </dev/null &>/dev/null || rm -f "$draft"
  touch "$draft"
  mv -f "$draft" "$solve_classes"
)

start_without_spark() {
  share_solve_classes
  plain_jvm
  local theirs="$JAVA_TOOL_OPTIONS $JDK_JAVA_OPTIONS $_JAVA_OPTIONS $JAVA_OPTS $LOWMODE_JAVA_OPTS"
  # One case lasts seconds. Less inlining compiles it in a third of the time, and long loops leave
  # the interpreter sooner. A small young generation uses its pages again instead of touching new
  # ones, and large arrays bypass it instead of being copied out of it. Adaptive sizing must stay on,
  # though it hands pages back: without it a growing heap takes a full collection for each megabyte.
  [[ $theirs == *FreqInlineSize* ]] || jvm+=(-XX:FreqInlineSize=60)
  [[ $theirs == *Tier3BackEdge* ]] || jvm+=(-XX:Tier3BackEdgeThreshold=4000)
  [[ $theirs =~ -Xm[nx]|New(Size|Ratio)|MaxRAM|GC || ${memory:-256} -lt 256 ]] || jvm+=(-XX:MaxNewSize=24m)
  [[ ! -s $solve_classes ]] || jvm+=("-XX:SharedArchiveFile=$solve_classes")
  exec "${jvm[@]}" -jar "$jar" "${arguments[@]}"
}

# Sets jvm, with the bundled Spark and Hadoop on the class path.
spark_jvm() {
  local path=$bundled_spark/jars/\*:$jar extra
  for extra in "$HADOOP_CONF_DIR" "$YARN_CONF_DIR" "$LOWMODE_CLASSPATH"; do
    path+=${extra:+:$extra}
  done
  plain_jvm
  # Log4j splits a file's name at commas, and the YARN client misreads one with a space that it
  # finds on the class path.
  if [[ $master == yarn ]]; then
    jvm+=("-Dlog4j2.configurationFile=$root/conf/log4j2.properties")
  else
    path+=:$root/conf
  fi
  # The export lets the jar load the Vector API; under java -jar its manifest does the same.
  jvm+=("@$root/conf/spark-jvm.options" --add-exports=java.base/jdk.internal.module=ALL-UNNAMED)
  # The store covers Spark's jars only, which is why they come first: a new build leaves it valid.
  [[ ! -f $spark_classes ]] || jvm+=("-XX:SharedArchiveFile=$spark_classes")
  jvm+=(-cp "$path")
}

# spark_options NAME...: sets options to a --conf for each line of conf/NAME.conf, and then for each
# of the user's. Unlike --properties-file, this leaves a site's spark-defaults.conf in force.
spark_options() {
  local name key value
  options=()
  for name; do
    while IFS=$' \t\r=' read -r key value || [[ -n $key ]]; do
      [[ -z $key || $key == \#* ]] || options+=(--conf "$key=${value%$'\r'}")
    done <"$root/conf/$name.conf"
  done
  for value in "${settings[@]}"; do
    options+=(--conf "$value")
  done
}

start_embedded_spark() {
  spark_jvm
  spark_options local
  # A site's Spark settings are for its cluster. The jar is on the class path: nothing to ship.
  unset SPARK_HOME SPARK_CONF_DIR SPARK_LOCAL_HOSTNAME SPARK_REMOTE
  export SPARK_LOCAL_IP=127.0.0.1
  exec "${jvm[@]}" org.apache.spark.deploy.SparkSubmit --master "$master" "${options[@]}" \
    --class "$main_class" spark-internal "${arguments[@]}"
}
