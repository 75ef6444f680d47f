package mlp.generated;

import java.util.List;
import java.util.function.Function;

/** Problems in which events of a chance from 1e-4 down to 1e-9 carry a part of u. */
final class RareTerms {
  private static final List<Function<Draw, HardPart>> KINDS =
      List.of(
          RareSets::bumpAtThePoint,
          RareSets::bumpOffThePoint,
          RareSets::orthant,
          RareSets::someOfMany,
          RareSets::maximum,
          RareSets::halfSpace,
          RareSets::eitherSide,
          RareSets::farRadius,
          RareSets::thinSlab,
          RarePaths::farCall,
          RarePaths::farPut,
          RarePaths::productOfPrices,
          RarePaths::manyJumps,
          RarePaths::largeJump,
          RarePaths::farBarrier,
          draw -> SteppedLaw.digital(draw, draw.dimension(3), draw.rarity()),
          RareReactions::source,
          RareReactions::discount,
          RareReactions::logistic);

  private RareTerms() {}

  static Generated problem(Draw draw, int index) {
    return HardPart.pose(KINDS, draw, index, 0.2);
  }
}
