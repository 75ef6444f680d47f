<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>mlp</groupId>
    <artifactId>mlp-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>mlp-solver</artifactId>
  <description>The library: equations, processes, formulas, kernels, schemes and plans</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-core</artifactId>
      <version>${commons-rng.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
      <version>3.6.1</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-sampling</artifactId>
      <version>${commons-rng.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <excludes>
                <exclude>**/simd/**</exclude>
              </excludes>
            </configuration>
          </execution>
          <!-- javac always warns about an incubating module, so the code that uses it compiles
               apart, and -Werror can hold for all the rest. -->
          <execution>
            <id>simd</id>
            <phase>compile</phase>
            <goals><goal>compile</goal></goals>
            <configuration>
              <includes>
                <include>**/simd/**</include>
              </includes>
              <useIncrementalCompilation>false</useIncrementalCompilation>
              <compilerArgs combine.children="append">
                <arg>--add-modules=jdk.incubator.vector</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
