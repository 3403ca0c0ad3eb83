require "anyolite"

# A turn-based arena. Crystal keeps the rules; Ruby plugins bring the fighters and listen to what happens.
module Arena
  MAX_HEALTH = 24

  enum Move
    # Hits the weakest opponent for 4.
    Strike
    # Hits the strongest opponent for 7, and leaves the fighter open to 2 more from each blow.
    Lunge
    # Halves each blow until the fighter's next turn.
    Guard
    # Heals 8, twice in a match.
    Drink
  end

  # One blow, after every rule has had its say.
  record Blow, attacker : Fighter, target : Fighter, damage : Int32

  class Fighter
    getter name : String
    getter health = MAX_HEALTH
    getter potions = 2
    getter last_move : Move? = nil

    # *brain* is a Ruby object that answers `choose(fighter)` with a move.
    def initialize(@name : String, @brain : Anyolite::RbRef)
    end

    def standing? : Bool
      health > 0
    end

    def to_s(io : IO) : Nil
      io << name
    end

    protected def choose : Move
      @last_move = Anyolite.call_rb_method_of_object(@brain, :choose, [self], cast_to: Move)
    end

    protected def hurt(damage : Int32) : Nil
      @health = {health - damage, 0}.max
    end

    protected def drink : Nil
      return if potions == 0
      @potions -= 1
      @health = {health + 8, MAX_HEALTH}.min
    end
  end

  # Has the last word on a match. A plugin subclasses it.
  abstract class Judge
    abstract def title(winner : Fighter) : String

    def proclaim(winner : Fighter) : String
      "Hail #{winner}, #{title(winner)}!"
    end
  end

  class_property judge : Judge? = nil
  class_getter round = 0
  @@fighters = [] of Fighter
  @@rules = [] of Blow -> Int32
  @@listeners = {} of Symbol => Array(Anyolite::RbRef)

  # Enters a fighter, whose moves *brain* will choose.
  def self.enter(name : String, brain : Anyolite::RbRef) : Fighter
    raise ArgumentError.new("#{name} has already entered") if @@fighters.any? &.name.==(name)
    Fighter.new(name, brain).tap { |fighter| @@fighters << fighter }
  end

  # Yields each fighter who is still standing.
  def self.each_fighter(& : Fighter ->) : Nil
    @@fighters.each { |fighter| yield fighter if fighter.standing? }
  end

  # Adds a rule, which is given each blow and answers with its damage.
  def self.rule(&rule : Blow -> Int32) : Nil
    @@rules << rule
  end

  # Listens for `:knockout`, which gives a Blow, or `:round_end`, which gives the round's number.
  @[Anyolite::StoreBlockArg]
  def self.on(event : Symbol) : Nil
    listener = Anyolite.obtain_given_rb_block || raise ArgumentError.new("Arena.on needs a block")
    (@@listeners[event] ||= [] of Anyolite::RbRef) << listener
  end

  # Plays until one fighter is left, and gives that one.
  @[Anyolite::Exclude]
  def self.play(max_rounds : Int32) : Fighter?
    while standing.size > 1 && round < max_rounds
      @@round += 1
      each_fighter { |fighter| take_turn(fighter) if standing.size > 1 }
      announce(:round_end, round)
    end
    standing.max_by?(&.health)
  end

  private def self.standing : Array(Fighter)
    @@fighters.select(&.standing?)
  end

  private def self.take_turn(fighter : Fighter) : Nil
    opponents = standing - [fighter]
    case fighter.choose
    in .strike? then hit(fighter, opponents.min_by(&.health), 4)
    in .lunge?  then hit(fighter, opponents.max_by(&.health), 7)
    in .drink?  then fighter.drink
    in .guard?
    end
  rescue error : Anyolite::RbError
    puts "  #{fighter} loses a turn: #{error.message} (#{error.class_name})"
  end

  private def self.hit(attacker : Fighter, target : Fighter, damage : Int32) : Nil
    damage //= 2 if target.last_move.try &.guard?
    damage += 2 if target.last_move.try &.lunge?
    blow = @@rules.reduce(Blow.new(attacker, target, damage)) { |so_far, rule| so_far.copy_with(damage: rule.call(so_far)) }
    target.hurt(blow.damage)
    announce(:knockout, blow) unless target.standing?
  end

  private def self.announce(event : Symbol, detail) : Nil
    @@listeners[event]?.try &.each { |listener| Anyolite.call_rb_block(listener, [detail], cast_to: Nil) }
  end
end
