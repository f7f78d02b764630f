#include "explorer/code/evaluator.hpp"

#include "explorer/code/built_ins.hpp"

namespace ccs::explorer {

using semantics::Fault;
using syntax::Operator;

namespace {

/// Enough to recurse over any list, and little enough that an endless recursion is refused at once.
constexpr std::size_t most_callers = semantics::most_members + 1000;
constexpr std::size_t most_registers = std::size_t{1} << 25U;
constexpr std::size_t work_between_checks = std::size_t{1} << 16U;
constexpr Value end_of_range = Value::of(Value::Kind::silence);

}  // namespace

/// One routine, with all that it calls.
class Evaluator::Run {
 public:
  Run(Evaluator& owner, const Routine& routine, const Value* frame, Heap& heap)
      : owner_(owner),
        program_(owner.code_->program),
        instructions_(program_.instructions.data()),
        heap_(heap),
        banks_{frame, owner.code_->constants.data()} {
    place_registers(0, routine.registers);
  }

  [[gnu::always_inline]] Value from(std::uint32_t entry) {
    for (const Instruction* next = instructions_ + entry;;) {
      const Instruction& step = *next++;
      const auto jump_if = [&](bool wanted) {
        if (wanted) next = instructions_ + step.address;
      };
      Value result;
      switch (step.code) {
        case Opcode::move: result = get(step.a); break;
        case Opcode::arithmetic: result = arithmetic(step.op, get(step.a), get(step.b)); break;
        case Opcode::equal: result = Value::boolean(get(step.a) == get(step.b)); break;
        case Opcode::unequal: result = Value::boolean(get(step.a) != get(step.b)); break;
        case Opcode::cons: result = heap_.cons(get(step.a), get(step.b)); break;
        case Opcode::element: result = element(step); break;
        case Opcode::part: result = part(get(step.a), step.detail); break;
        case Opcode::construct:
          result = Value::compound(Value::Kind::data, step.detail, heap_.intern(listed(step)));
          break;
        case Opcode::jump: jump_if(true); continue;
        case Opcode::if_equal: jump_if(get(step.a) == get(step.b)); continue;
        case Opcode::if_unequal: jump_if(get(step.a) != get(step.b)); continue;
        case Opcode::if_true:
        case Opcode::if_false:
        case Opcode::if_ordered:
          result = tested(step);
          if (result.is(Value::Kind::fault)) break;
          jump_if(result == Value::boolean(step.code != Opcode::if_false));
          continue;
        case Opcode::unless_made_by: jump_if(!take_apart(step)); continue;
        case Opcode::next_number: jump_if(!next_number(step)); continue;
        case Opcode::next_member: jump_if(!next_member(step)); continue;
        case Opcode::recall: jump_if(recall(step)); continue;
        case Opcode::yield: yield(step); continue;
        case Opcode::gather:
        case Opcode::attempt:
        case Opcode::remember: note(step); continue;
        case Opcode::call: next = call(step); continue;
        case Opcode::leave:
          if (owner_.callers_.empty()) return get(step.a);
          next = leave(get(step.a));
          continue;
        default: result = outcome(step);
      }
      if (result.is(Value::Kind::fault)) [[unlikely]] {
        next = raise(step, result);
      } else {
        registers_[step.target] = result;
      }
    }
  }

 private:
  [[nodiscard]] Value get(Operand operand) const { return banks_[operand.bank()][operand.index()]; }

  [[gnu::always_inline]] std::span<Value> listed(const Instruction& step) {
    if (owner_.operands_.size() < step.list_size) owner_.operands_.resize(step.list_size);
    Value* const values = owner_.operands_.data();
    const Operand* const list = program_.lists.data() + step.list;
    for (std::uint32_t index = 0; index < step.list_size; ++index) values[index] = get(list[index]);
    return {values, step.list_size};
  }

  BuiltIns built_ins() { return {*owner_.code_, heap_, owner_.scratch_, owner_.work_}; }

  bool recall(const Instruction& step) {
    registers_[step.target] = heap_.recall(step.detail);
    return !registers_[step.target].is(Value::Kind::fault);
  }

  [[gnu::always_inline]] Value tested(const Instruction& step) {
    const Value first = get(step.a);
    if (step.code == Opcode::if_ordered) return arithmetic(step.op, first, get(step.b));
    return first.is(Value::Kind::boolean) ? first : faulty(Fault::not_a_boolean);
  }

  [[gnu::always_inline]] Value element(const Instruction& step) {
    constexpr std::int64_t near_the_front = 64;
    Value rest = get(step.a);
    const Value position = get(step.b);
    if (position.is(Value::Kind::integer) && position.number() < near_the_front) {
      for (std::int64_t left = position.number(); left >= 0 && rest.is_cons(); --left) {
        const Value* const cell = heap_[rest.tuple()].data();
        if (left == 0) return cell[0];
        rest = cell[1];
      }
    }
    return built_ins().apply(Operator::index, listed(step));
  }

  [[nodiscard]] Value part(Value list, std::uint32_t field) const {
    if (list.is_cons()) return heap_[list.tuple()][field];
    return faulty(list == empty_list ? Fault::empty_list : Fault::not_a_list);
  }

  [[gnu::always_inline]] Value arithmetic(Operator op, Value left, Value right) {
    const Value result = small_arithmetic(op, left, right);
    return result.is(Value::Kind::fault) ? built_ins().arithmetic(op, left, right) : result;
  }

  /// Of the instructions that give a result and never jump.
  Value outcome(const Instruction& step) {
    switch (step.code) {
      case Opcode::built_in:
        if (step.op == Operator::abort) abort(step);
        return built_ins().apply(step.op, listed(step));
      case Opcode::behaviour:
        return Value::compound(Value::Kind::behaviour, step.detail, heap_.intern(listed(step)));
      case Opcode::big_integer: return heap_.integer(owner_.code_->tree->exprs[step.detail].number);
      case Opcode::check_port: return get(step.a).is_port() ? get(step.a) : faulty(Fault::not_a_port);
      case Opcode::check_update: return built_ins().check_update(get(step.a), get(step.b));
      case Opcode::start_range: return start_range(step);
      case Opcode::start_members:
        registers_[step.target + 1] = Value::small(0);
        return built_ins().length(get(step.a)) < 0 ? faulty(Fault::not_a_collection) : get(step.a);
      case Opcode::range: return built_ins().range(get(step.a), get(step.b));
      case Opcode::distinct: return built_ins().distinct(listed(step));
      case Opcode::product: return built_ins().product(step.detail, listed(step));
      case Opcode::chain: return built_ins().chain(listed(step));
      case Opcode::as_set: return built_ins().as_set(get(step.a));
      case Opcode::is_within: return is_within(listed(step));
      case Opcode::is_one_of: {
        const std::span<const Value> values = listed(step);
        return Value::boolean(std::ranges::count(values, values[0]) > 1);
      }
      case Opcode::mark: return Value::small(std::ssize(owner_.gathered_));
      case Opcode::collect: return collect(step);
      case Opcode::end_attempt: owner_.handlers_.pop_back(); return Value::small(0);
      case Opcode::explain:
        return Value::of(Value::Kind::string,
                         owner_.code_->fault_symbols[static_cast<std::size_t>(get(step.a).number())]);
      default: return faulty(static_cast<Fault>(step.detail));
    }
  }

  void yield(const Instruction& step) {
    for (const Operand operand : std::span(program_.lists).subspan(step.list, step.list_size))
      owner_.solutions_.emplace_back(get(operand));
    if (++owner_.solution_count_ > semantics::most_members) break_down(step, semantics::too_many_members);
  }

  /// The other instructions that have no result and never jump.
  void note(const Instruction& step) {
    if (step.code == Opcode::gather) {
      owner_.gathered_.push_back(get(step.a));
      if (owner_.gathered_.size() - static_cast<std::size_t>(get(step.b).number()) > semantics::most_members)
        break_down(step, semantics::too_many_members);
    } else if (step.code == Opcode::attempt) {
      owner_.handlers_.push_back({&step, owner_.callers_.size(), owner_.gathered_.size(), base_, top_});
    } else {
      heap_.remember(step.detail, get(step.a));
    }
  }

  [[gnu::always_inline]] bool take_apart(const Instruction& step) {
    const Value whole = get(step.a);
    if (!whole.is_made_by(step.detail)) return false;
    Value* into = registers_ + step.target;
    for (const Value field : heap_[whole.tuple()]) *into++ = field;
    return true;
  }

  Value start_range(const Instruction& step) {
    const Value low = get(step.a);
    const Value high = registers_[step.target + 1] = get(step.b);
    if (!low.is_integer() || !high.is_integer()) return faulty(Fault::not_an_integer);
    return heap_.number(low) > heap_.number(high) ? end_of_range : low;
  }

  [[gnu::always_inline]] bool next_number(const Instruction& step) {
    Value* const place = registers_ + step.a.index();
    if (place[0] == end_of_range) return false;
    tick();
    registers_[step.target] = place[0];
    place[0] = place[0] == place[1] ? end_of_range : arithmetic(Operator::add, place[0], Value::small(1));
    return true;
  }

  bool next_member(const Instruction& step) {
    Value* const place = registers_ + step.a.index();
    const std::span<const Value> fields = heap_[place[0].tuple()];
    const auto position = static_cast<std::size_t>(place[1].number());
    if (position == fields.size()) return false;
    registers_[step.target] = fields[position];
    place[0].is_cons() ? place[0] = fields[1] : place[1] = Value::small(place[1].number() + 1);
    tick();
    return true;
  }

  [[nodiscard]] Value is_within(std::span<const Value> values) const {
    if (!values[1].is_integer() || !values[2].is_integer()) return faulty(Fault::not_an_integer);
    return Value::boolean(values[0].is_integer() && heap_.number(values[1]) <= heap_.number(values[0]) &&
                          heap_.number(values[0]) <= heap_.number(values[2]));
  }

  Value collect(const Instruction& step) {
    const auto mark = static_cast<std::size_t>(get(step.a).number());
    const std::span<Value> elements = std::span(owner_.gathered_).subspan(mark);
    const Value result =
        step.op == Operator::list_of ? built_ins().list(elements) : built_ins().set(elements);
    owner_.gathered_.resize(mark);
    return result;
  }

  const Instruction* call(const Instruction& step) {
    const Routine& callee = program_.routines[step.detail];
    if (owner_.callers_.size() == most_callers || top_ > most_registers)
      break_down(step, "these calls nest too deep; does the recursion end?");
    tick();
    const std::uint32_t first = top_;
    if (owner_.registers_.size() < first + callee.registers) {
      owner_.registers_.resize(2 * std::size_t{first + callee.registers});
      place_registers(base_, top_);
    }
    Value* const arguments = owner_.registers_.data() + first;
    for (std::uint32_t index = 0; index < step.list_size; ++index)
      arguments[index] = get(program_.lists[step.list + index]);
    owner_.callers_.push_back({static_cast<std::uint32_t>(&step - instructions_), base_});
    place_registers(first, first + callee.registers);
    return instructions_ + callee.entry;
  }

  const Instruction* leave(Value result) {
    const Caller caller = owner_.callers_.back();
    owner_.callers_.pop_back();
    place_registers(caller.base, base_);
    registers_[instructions_[caller.address].target] = result;
    return instructions_ + caller.address + 1;
  }

  void place_registers(std::uint32_t base, std::uint32_t top) {
    base_ = base;
    top_ = top;
    banks_[Operand::registers] = registers_ = owner_.registers_.data() + base;
  }

  void tick() {
    if (++owner_.work_ >= work_between_checks) check_limits();
  }

  [[gnu::noinline]] void check_limits() {
    const std::size_t done = std::exchange(owner_.work_, 0);
    owner_.work_left_ -= std::min(done, owner_.work_left_);
    if (owner_.work_left_ == 0) throw LimitReached{Limit::time};
    check(*owner_.limits_);
  }

  /// Returns where the innermost `defined` or `why` goes on.
  const Instruction* raise(const Instruction& step, Value fault) {
    if (fault == too_large) break_down(step, semantics::too_many_members);
    if (owner_.handlers_.empty()) break_down(step, describe(static_cast<Fault>(fault.number())));
    const Handler handler = owner_.handlers_.back();
    owner_.handlers_.pop_back();
    owner_.callers_.resize(handler.callers);
    owner_.gathered_.resize(handler.gathered);
    place_registers(handler.base, handler.top);
    registers_[handler.attempt->target] = Value::small(fault.number());
    return instructions_ + handler.attempt->address;
  }

  [[noreturn]] void abort(const Instruction& step) {
    const Value message = listed(step)[0];
    const syntax::Tree& tree = *owner_.code_->tree;
    const syntax::Place place = tree.exprs[blame_of(step).origin].place;
    forget();
    throw tree.error(place, message.is_string() ? heap_.text(message, owner_.code_->symbols) : "");
  }

  [[nodiscard]] const Blame& blame_of(const Instruction& step) const {
    return program_.blames[static_cast<std::size_t>(&step - instructions_)];
  }

  /// An instruction without a blame of its own, such as the end of a function's rules, leaves it to its call.
  [[noreturn]] void break_down(const Instruction& step, std::string_view message) {
    const Blame* blame = &blame_of(step);
    while (blame->origin == none) blame = &blame_of(*(leave({}) - 1));
    Breakdown breakdown{std::string(message), blame->origin};
    for (const auto& [expr, operand] : blame->culprits) breakdown.culprits.push_back({expr, get(operand)});
    for (std::size_t depth = owner_.callers_.size(); depth > 0; depth = depth > 1 ? 1 : 0) {
      place_registers(owner_.callers_[depth - 1].base, 0);
      const Blame& site = program_.blames[owner_.callers_[depth - 1].address];
      Breakdown::Call& told = breakdown.calls.emplace_back(Breakdown::Call{site.origin});
      for (const auto& argument : site.culprits) told.arguments.push_back(get(argument.second));
    }
    forget();
    throw breakdown;  // NOLINT(misc-throw-by-value-catch-by-reference)
  }

  /// A deep recursion may have taken much memory.
  void forget() {
    owner_.registers_ = std::vector<Value>();
    owner_.callers_ = std::vector<Caller>();
  }

  Evaluator& owner_;
  const Program& program_;
  const Instruction* instructions_;
  Heap& heap_;
  std::array<const Value*, 4> banks_;
  Value* registers_ = nullptr;
  std::uint32_t base_ = 0;
  std::uint32_t top_ = 0;
};

[[gnu::noinline]] Value Evaluator::run(const Routine& called, const Value* frame, Heap& heap) {
  if (registers_.size() < called.registers) registers_.resize(2 * std::size_t{called.registers});
  callers_.clear();
  handlers_.clear();
  gathered_.clear();
  return Run(*this, called, frame, heap).from(called.entry);
}

}  // namespace ccs::explorer
