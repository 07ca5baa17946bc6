# shellcheck shell=bash disable=SC2154 # The launcher and its libraries share variables.
# Submits to a cluster.

submit_to_cluster() {
  spark_jvm
  spark_options local
  exec "${jvm[@]}" org.apache.spark.deploy.SparkSubmit --master "$master" "${options[@]}" \
    --class "$main_class" "$jar" "${arguments[@]}"
}
