<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>release</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <!-- The layout of a checkout, so that every command in the manual holds. -->
  <fileSets>
    <fileSet>
      <directory>${project.basedir}/../..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>LICENSE</include>
        <include>NOTICE</include>
        <include>conf/**</include>
        <include>data/**</include>
        <include>docs/**</include>
        <include>submit/**</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/../runtime/target/jars</directory>
      <outputDirectory>lib/spark</outputDirectory>
    </fileSet>
  </fileSets>
  <files>
    <file>
      <source>${project.build.directory}/THIRD-PARTY-NOTICES.txt</source>
      <outputDirectory>.</outputDirectory>
    </file>
    <file>
      <source>${project.basedir}/../../spark-job/target/mlp.jar</source>
      <outputDirectory>lib</outputDirectory>
    </file>
  </files>
</assembly>
