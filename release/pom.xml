<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>mlp</groupId>
    <artifactId>mlp-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>mlp-release</artifactId>
  <packaging>pom</packaging>
  <description>What is shipped, and the tests that run it as users do</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <slf4j.version>2.0.17</slf4j.version>
  </properties>

  <modules>
    <module>notices</module>
    <module>runtime</module>
    <module>archive</module>
  </modules>

  <build>
    <!-- A module that names the dependency plugin gets its jars in target/jars. Each Spark has
         a module of its own, or Maven would mix their libraries with each other's and with ours. -->
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <executions>
            <execution>
              <id>drop-old-jars</id>
              <phase>prepare-package</phase>
              <goals><goal>clean</goal></goals>
              <configuration>
                <excludeDefaultDirectories>true</excludeDefaultDirectories>
                <filesets>
                  <fileset><directory>${project.build.directory}/jars</directory></fileset>
                </filesets>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <executions>
            <execution>
              <id>jars</id>
              <phase>package</phase>
              <goals><goal>copy-dependencies</goal></goals>
              <configuration>
                <includeScope>runtime</includeScope>
                <outputDirectory>${project.build.directory}/jars</outputDirectory>
                <silent>true</silent>
              </configuration>
            </execution>
          </executions>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <profile>
      <id>slow</id>
      <modules>
        <module>spark-3</module>
        <module>spark-4</module>
        <module>acceptance</module>
      </modules>
    </profile>
  </profiles>
</project>
