<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>mlp</groupId>
    <artifactId>mlp-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>mlp-benchmarks</artifactId>
  <description>Benchmarks, as ratios within one run</description>

  <dependencies>
    <dependency>
      <groupId>mlp</groupId>
      <artifactId>mlp-solver</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
