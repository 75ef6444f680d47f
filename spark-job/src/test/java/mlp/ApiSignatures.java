package mlp;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What users' code can rely on in a class, one fact a line, so that an addition only adds lines.
 */
final class ApiSignatures {
  private ApiSignatures() {}

  /** Prints the list of a release, given the names of its public classes. */
  public static void main(String[] names) throws ClassNotFoundException {
    for (String name : names) {
      of(Class.forName(name)).forEach(System.out::println);
    }
  }

  static SortedSet<String> of(Class<?> type) {
    SortedSet<String> lines = new TreeSet<>();
    if (isVisible(type.getModifiers())) {
      facts(type).forEach(fact -> lines.add(type.getName() + ": " + fact));
      Stream.of(type.getDeclaredClasses()).forEach(nested -> lines.addAll(of(nested)));
    }
    return lines;
  }

  private static Stream<String> facts(Class<?> type) {
    Stream<String> supertypes =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.<Type>of(type.getGenericInterfaces()))
            .filter(supertype -> supertype != Object.class)
            .map(supertype -> "is a " + supertype.getTypeName());
    Stream<String> members =
        Stream.<Member[]>of(
                type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
            .flatMap(Arrays::stream)
            .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
            .map(member -> signature(member).replace(type.getName() + ".", ""));
    return Stream.of(Stream.of(kind(type)), supertypes, members).flatMap(facts -> facts);
  }

  /** An interface lists its abstract methods, because a new one breaks every implementation. */
  private static String kind(Class<?> type) {
    if (!type.isInterface()) {
      return type.isEnum() ? "enum" : "class";
    }
    return Stream.of(type.getMethods())
        .filter(method -> Modifier.isAbstract(method.getModifiers()))
        .map(Member::getName)
        .sorted()
        .collect(joining(", ", "interface that requires ", ""));
  }

  private static String signature(Member member) {
    String text =
        member instanceof Field field
            ? field.toGenericString()
            : ((Executable) member).toGenericString();
    return text.replace("synchronized ", "");
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
