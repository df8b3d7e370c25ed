! lanefill for Fortran 2018, over the C library. Compile this file with your program: docs/fortran.md says how.
!
! Each call that can fail takes an optional `stat`, which gets 0 or a status of lanefill.h. Without one, a failure
! stops the program with its cause. A seed, a stream or a count may be an integer of 32 or 64 bits.
module lanefill
    use, intrinsic :: iso_c_binding
    implicit none
    private
    public :: lanefill_new, lanefill_free, lanefill_spawn, lanefill_set_threads, lanefill_save, lanefill_restore
    public :: lanefill_dim, lanefill_fill, lanefill_skip, lanefill_quantile, lanefill_cdf, lanefill_last_error
    public :: lanefill_new_sobol, lanefill_new_latin_hypercube, lanefill_new_antithetic
    public :: lanefill_multinomial, lanefill_dirichlet, lanefill_categorical, lanefill_resample, lanefill_column

    ! Assignment copies a handle, and not what it stands for. `handle` is the pointer that the C calls take.
    type, public :: lanefill_generator
        type(c_ptr) :: handle = c_null_ptr
    end type
    type, public :: lanefill_points
        type(c_ptr) :: handle = c_null_ptr
    end type
    type, public, bind(c) :: lanefill_law
        type(c_ptr) :: handle = c_null_ptr
    end type

    ! One parameter of a fill by a law's name, as in lanefill.h.
    type, public, bind(c) :: lanefill_parameter
        type(c_ptr) :: reals = c_null_ptr, integers = c_null_ptr
        integer(c_size_t) :: len = 1
    end type

    interface lanefill_new
        module procedure new_generator, new_law
    end interface
    interface lanefill_free
        module procedure free_generator, free_law, free_points
    end interface
    interface lanefill_skip
        module procedure skip_draws, skip_points
    end interface
    interface lanefill_set_threads
        module procedure generator_threads, points_threads
    end interface
    interface lanefill_fill
        module procedure fill_f64, fill_f32, fill_i64, fill_i32, each_f64, each_f32, each_i64, each_i32
        module procedure points_f64, points_f32, points_i64, points_i32
    end interface
    interface lanefill_multinomial
        module procedure multinomial_i64, multinomial_i32
    end interface
    interface lanefill_dirichlet
        module procedure dirichlet_f64, dirichlet_f32
    end interface
    interface lanefill_categorical
        module procedure categorical_i64, categorical_i32
    end interface
    interface lanefill_resample
        module procedure resample_i64, resample_i32
    end interface

    abstract interface
        integer(c_int) function fill_call(rng, law, out, len) bind(c)
            import
            type(c_ptr), value :: rng, law, out
            integer(c_size_t), value :: len
        end function
        integer(c_int) function each_call(rng, name, parameters, count, out, len) bind(c)
            import
            type(c_ptr), value :: rng, out
            character(kind=c_char), intent(in) :: name(*)
            type(lanefill_parameter), intent(in) :: parameters(*)
            integer(c_size_t), value :: count, len
        end function
        integer(c_int) function multinomial_call(rng, n, n_len, p, p_len, dim, out, len) bind(c)
            import
            type(c_ptr), value :: rng, p, out
            integer(c_int64_t), intent(in) :: n(*)
            integer(c_size_t), value :: n_len, p_len, dim, len
        end function
        integer(c_int) function dirichlet_call(rng, alpha, alpha_len, dim, out, len) bind(c)
            import
            type(c_ptr), value :: rng, alpha, out
            integer(c_size_t), value :: alpha_len, dim, len
        end function
        integer(c_int) function categorical_call(rng, weights, weights_len, categories, logs, out, len) bind(c)
            import
            type(c_ptr), value :: rng, weights, out
            integer(c_size_t), value :: weights_len, categories, len
            integer(c_int), value :: logs
        end function
        integer(c_int) function resample_call(rng, weights, weights_len, logs, method, out, len) bind(c)
            import
            type(c_ptr), value :: rng, weights, out
            integer(c_size_t), value :: weights_len, len
            integer(c_int), value :: logs
            character(kind=c_char), intent(in) :: method(*)
        end function
        integer(c_int) function skip_call(rng, law, draws) bind(c)
            import
            type(c_ptr), value :: rng, law
            integer(c_int64_t), value :: draws
        end function
        integer(c_int) function points_call(points, laws, count, out, len) bind(c)
            import
            type(c_ptr), value :: points, laws, out
            integer(c_size_t), value :: count, len
        end function
        integer(c_int) function tail_call(law, from, upper, out, len) bind(c)
            import
            type(c_ptr), value :: law, from, out
            integer(c_int), value :: upper
            integer(c_size_t), value :: len
        end function
        integer(c_int) function threads_call(handle, threads) bind(c)
            import
            type(c_ptr), value :: handle
            integer(c_size_t), value :: threads
        end function
        subroutine free_call(handle) bind(c)
            import
            type(c_ptr), value :: handle
        end subroutine
    end interface
    procedure(fill_call), bind(c, name="lanefill_fill_f64") :: c_fill_f64
    procedure(fill_call), bind(c, name="lanefill_fill_f32") :: c_fill_f32
    procedure(fill_call), bind(c, name="lanefill_fill_i64") :: c_fill_i64
    procedure(fill_call), bind(c, name="lanefill_fill_i32") :: c_fill_i32
    procedure(each_call), bind(c, name="lanefill_fill_per_element_f64") :: c_each_f64
    procedure(each_call), bind(c, name="lanefill_fill_per_element_f32") :: c_each_f32
    procedure(each_call), bind(c, name="lanefill_fill_per_element_i64") :: c_each_i64
    procedure(each_call), bind(c, name="lanefill_fill_per_element_i32") :: c_each_i32
    procedure(multinomial_call), bind(c, name="lanefill_multinomial_per_row_i64") :: c_multinomial_i64
    procedure(multinomial_call), bind(c, name="lanefill_multinomial_per_row_i32") :: c_multinomial_i32
    procedure(dirichlet_call), bind(c, name="lanefill_dirichlet_per_row_f64") :: c_dirichlet_f64
    procedure(dirichlet_call), bind(c, name="lanefill_dirichlet_per_row_f32") :: c_dirichlet_f32
    procedure(categorical_call), bind(c, name="lanefill_categorical_i64") :: c_categorical_i64
    procedure(categorical_call), bind(c, name="lanefill_categorical_i32") :: c_categorical_i32
    procedure(resample_call), bind(c, name="lanefill_resample_i64") :: c_resample_i64
    procedure(resample_call), bind(c, name="lanefill_resample_i32") :: c_resample_i32
    procedure(skip_call), bind(c, name="lanefill_skip_f64") :: c_skip_f64
    procedure(skip_call), bind(c, name="lanefill_skip_f32") :: c_skip_f32
    procedure(points_call), bind(c, name="lanefill_points_fill_f64") :: c_points_f64
    procedure(points_call), bind(c, name="lanefill_points_fill_f32") :: c_points_f32
    procedure(points_call), bind(c, name="lanefill_points_fill_i64") :: c_points_i64
    procedure(points_call), bind(c, name="lanefill_points_fill_i32") :: c_points_i32
    procedure(tail_call), bind(c, name="lanefill_law_quantile") :: c_quantile
    procedure(tail_call), bind(c, name="lanefill_law_cdf") :: c_cdf
    procedure(threads_call), bind(c, name="lanefill_generator_set_threads") :: c_generator_threads
    procedure(threads_call), bind(c, name="lanefill_points_set_threads") :: c_points_threads
    procedure(free_call), bind(c, name="lanefill_points_free") :: c_free_points
    procedure(free_call), bind(c, name="lanefill_generator_free") :: c_free_generator
    procedure(free_call), bind(c, name="lanefill_law_free") :: c_free_law

    interface
        integer(c_int) function c_new_generator(seed, stream, out) bind(c, name="lanefill_generator_new")
            import
            integer(c_int64_t), value :: seed, stream
            type(c_ptr), intent(out) :: out
        end function
        integer(c_int) function c_spawn(rng, out) bind(c, name="lanefill_generator_spawn")
            import
            type(c_ptr), value :: rng
            type(c_ptr), intent(out) :: out
        end function
        integer(c_int) function c_save(rng, bytes, capacity, len) bind(c, name="lanefill_generator_save")
            import
            type(c_ptr), value :: rng
            integer(c_int8_t), intent(out) :: bytes(*)
            integer(c_size_t), value :: capacity
            integer(c_size_t), intent(inout) :: len
        end function
        integer(c_int) function c_restore(bytes, len, out) bind(c, name="lanefill_generator_restore")
            import
            integer(c_int8_t), intent(in) :: bytes(*)
            integer(c_size_t), value :: len
            type(c_ptr), intent(out) :: out
        end function
        integer(c_int) function c_new_law(text, out) bind(c, name="lanefill_law_new")
            import
            character(kind=c_char), intent(in) :: text(*)
            type(c_ptr), intent(out) :: out
        end function
        integer(c_int) function c_dim(law, dim) bind(c, name="lanefill_law_dim")
            import
            type(c_ptr), value :: law
            integer(c_size_t), intent(out) :: dim
        end function
        integer(c_int) function c_column(law, index, name) bind(c, name="lanefill_law_column")
            import
            type(c_ptr), value :: law
            integer(c_size_t), value :: index
            type(c_ptr), intent(out) :: name
        end function
        integer(c_int) function c_sobol(dim, seed, stream, scramble, out) bind(c, name="lanefill_points_sobol")
            import
            integer(c_size_t), value :: dim
            integer(c_int64_t), value :: seed, stream
            integer(c_int), value :: scramble
            type(c_ptr), intent(out) :: out
        end function
        integer(c_int) function c_latin(dim, count, seed, stream, out) bind(c, name="lanefill_points_latin_hypercube")
            import
            integer(c_size_t), value :: dim
            integer(c_int64_t), value :: count, seed, stream
            type(c_ptr), intent(out) :: out
        end function
        integer(c_int) function c_antithetic(dim, seed, stream, out) bind(c, name="lanefill_points_antithetic")
            import
            integer(c_size_t), value :: dim
            integer(c_int64_t), value :: seed, stream
            type(c_ptr), intent(out) :: out
        end function
        integer(c_int) function c_skip_points(points, count) bind(c, name="lanefill_points_skip")
            import
            type(c_ptr), value :: points
            integer(c_int64_t), value :: count
        end function
        type(c_ptr) function c_last_error() bind(c, name="lanefill_last_error")
            import
        end function
        integer(c_size_t) function c_strlen(text) bind(c, name="strlen")
            import
            type(c_ptr), value :: text
        end function
    end interface

contains

    ! Why this thread's last failed call failed.
    function lanefill_last_error() result(message)
        character(:), allocatable :: message
        character(kind=c_char), pointer :: letters(:)
        call c_f_pointer(c_last_error(), letters, [c_strlen(c_last_error())])
        message = transfer(letters, repeat(" ", size(letters)))
    end function

    subroutine report(status, stat)
        integer(c_int), intent(in) :: status
        integer, intent(out), optional :: stat
        character(:), allocatable :: message
        if (present(stat)) then
            stat = status
        else if (status /= 0) then
            message = "lanefill: " // lanefill_last_error()
            error stop message
        end if
    end subroutine

    ! An integer of either size, or 0 if it is absent.
    integer(c_int64_t) function whole(name, number)
        character(*), intent(in) :: name
        class(*), intent(in), optional :: number
        whole = 0
        if (.not. present(number)) return
        select type (number)
        type is (integer(c_int32_t))
            whole = number
        type is (integer(c_int64_t))
            whole = number
        class default
            error stop "lanefill: " // name // " must be an integer of 32 or 64 bits"
        end select
    end function

    integer(c_int64_t) function natural(name, number)
        character(*), intent(in) :: name
        class(*), intent(in) :: number
        natural = whole(name, number)
        if (natural < 0) error stop "lanefill: " // name // " must be at least 0"
    end function

    ! A choice as C takes it.
    integer(c_int) function flag(choice, otherwise)
        logical, intent(in), optional :: choice
        logical, intent(in) :: otherwise
        flag = merge(1, 0, otherwise)
        if (present(choice)) flag = merge(1, 0, choice)
    end function

    ! A negative seed or stream stands for the number 2^64 higher.
    subroutine new_generator(rng, seed, stream, stat)
        type(lanefill_generator), intent(out) :: rng
        class(*), intent(in) :: seed
        class(*), intent(in), optional :: stream
        integer, intent(out), optional :: stat
        call report(c_new_generator(whole("seed", seed), whole("stream", stream), rng%handle), stat)
    end subroutine

    subroutine lanefill_new_sobol(points, dim, seed, stream, scramble, stat)
        type(lanefill_points), intent(out) :: points
        integer, intent(in) :: dim
        class(*), intent(in) :: seed
        class(*), intent(in), optional :: stream
        logical, intent(in), optional :: scramble
        integer, intent(out), optional :: stat
        call report(c_sobol(int(dim, c_size_t), whole("seed", seed), whole("stream", stream), flag(scramble, .true.), &
                            points%handle), stat)
    end subroutine

    subroutine lanefill_new_latin_hypercube(points, dim, count, seed, stream, stat)
        type(lanefill_points), intent(out) :: points
        integer, intent(in) :: dim
        class(*), intent(in) :: count, seed
        class(*), intent(in), optional :: stream
        integer, intent(out), optional :: stat
        call report(c_latin(int(dim, c_size_t), natural("count", count), whole("seed", seed), whole("stream", stream), &
                            points%handle), stat)
    end subroutine

    subroutine lanefill_new_antithetic(points, dim, seed, stream, stat)
        type(lanefill_points), intent(out) :: points
        integer, intent(in) :: dim
        class(*), intent(in) :: seed
        class(*), intent(in), optional :: stream
        integer, intent(out), optional :: stat
        call report(c_antithetic(int(dim, c_size_t), whole("seed", seed), whole("stream", stream), points%handle), stat)
    end subroutine

    subroutine new_law(law, text, stat)
        type(lanefill_law), intent(out) :: law
        character(*), intent(in) :: text
        integer, intent(out), optional :: stat
        call report(c_new_law(trim(text) // c_null_char, law%handle), stat)
    end subroutine

    subroutine free_generator(rng)
        type(lanefill_generator), intent(inout) :: rng
        call c_free_generator(rng%handle)
        rng%handle = c_null_ptr
    end subroutine

    subroutine free_law(law)
        type(lanefill_law), intent(inout) :: law
        call c_free_law(law%handle)
        law%handle = c_null_ptr
    end subroutine

    subroutine free_points(points)
        type(lanefill_points), intent(inout) :: points
        call c_free_points(points%handle)
        points%handle = c_null_ptr
    end subroutine

    subroutine lanefill_spawn(rng, child, stat)
        type(lanefill_generator), intent(inout) :: rng
        type(lanefill_generator), intent(out) :: child
        integer, intent(out), optional :: stat
        call report(c_spawn(rng%handle, child%handle), stat)
    end subroutine

    ! 0 means one for each core.
    subroutine generator_threads(rng, threads, stat)
        type(lanefill_generator), intent(inout) :: rng
        integer, intent(in) :: threads
        integer, intent(out), optional :: stat
        call report(c_generator_threads(rng%handle, int(threads, c_size_t)), stat)
    end subroutine

    subroutine points_threads(points, threads, stat)
        type(lanefill_points), intent(inout) :: points
        integer, intent(in) :: threads
        integer, intent(out), optional :: stat
        call report(c_points_threads(points%handle, int(threads, c_size_t)), stat)
    end subroutine

    subroutine lanefill_save(rng, state, stat)
        type(lanefill_generator), intent(in) :: rng
        integer(c_int8_t), allocatable, intent(out) :: state(:)
        integer, intent(out), optional :: stat
        integer(c_int8_t) :: bytes(256)
        integer(c_size_t) :: len
        len = 0
        call report(c_save(rng%handle, bytes, size(bytes, kind=c_size_t), len), stat)
        state = bytes(:len)
    end subroutine

    subroutine lanefill_restore(rng, state, stat)
        type(lanefill_generator), intent(out) :: rng
        integer(c_int8_t), intent(in) :: state(:)
        integer, intent(out), optional :: stat
        call report(c_restore(state, size(state, kind=c_size_t), rng%handle), stat)
    end subroutine

    ! The number of values in a draw.
    integer function lanefill_dim(law)
        type(lanefill_law), intent(in) :: law
        integer(c_size_t) :: dim
        call report(c_dim(law%handle, dim))
        lanefill_dim = int(dim)
    end function

    ! The name of the value at an index, from 1, of a model's row. For any other law it is empty.
    function lanefill_column(law, index) result(name)
        type(lanefill_law), intent(in) :: law
        integer, intent(in) :: index
        character(:), allocatable :: name
        character(kind=c_char), pointer :: letters(:)
        type(c_ptr) :: text
        call report(c_column(law%handle, int(index - 1, c_size_t), text))
        call c_f_pointer(text, letters, [c_strlen(text)])
        name = transfer(letters, repeat(" ", size(letters)))
    end function

    ! Moves past some draws. `single` says that they are of 32-bit reals, which use less of the stream.
    subroutine skip_draws(rng, law, draws, single, stat)
        type(lanefill_generator), intent(inout) :: rng
        type(lanefill_law), intent(in) :: law
        class(*), intent(in) :: draws
        logical, intent(in), optional :: single
        integer, intent(out), optional :: stat
        if (flag(single, .false.) == 1) then
            call report(c_skip_f32(rng%handle, law%handle, natural("draws", draws)), stat)
        else
            call report(c_skip_f64(rng%handle, law%handle, natural("draws", draws)), stat)
        end if
    end subroutine

    subroutine skip_points(points, count, stat)
        type(lanefill_points), intent(inout) :: points
        class(*), intent(in) :: count
        integer, intent(out), optional :: stat
        call report(c_skip_points(points%handle, natural("count", count)), stat)
    end subroutine

    ! The number of values in an array.
    integer(c_size_t) function length(x)
        type(*), intent(in) :: x(..)
        length = size(x, kind=c_size_t)
    end function

    ! The number of values along its first axis.
    integer(c_size_t) function row_length(x)
        type(*), intent(in) :: x(..)
        row_length = 1
        if (rank(x) > 0) row_length = size(x, 1, kind=c_size_t)
    end function

    ! An empty array has no address.
    type(c_ptr) function start(x)
        type(*), contiguous, target, intent(in) :: x(..)
        start = c_null_ptr
        if (length(x) > 0) start = c_loc(x)
    end function

    ! With `upper`, each p is the probability above its x.
    subroutine lanefill_quantile(law, p, x, upper, stat)
        type(lanefill_law), intent(in) :: law
        real(c_double), contiguous, target, intent(in) :: p(..)
        real(c_double), contiguous, target, intent(inout) :: x(..)
        logical, intent(in), optional :: upper
        integer, intent(out), optional :: stat
        call report(c_quantile(law%handle, start(p), flag(upper, .false.), start(x), shared_size(p, x)), stat)
    end subroutine

    subroutine lanefill_cdf(law, x, p, upper, stat)
        type(lanefill_law), intent(in) :: law
        real(c_double), contiguous, target, intent(in) :: x(..)
        real(c_double), contiguous, target, intent(inout) :: p(..)
        logical, intent(in), optional :: upper
        integer, intent(out), optional :: stat
        call report(c_cdf(law%handle, start(x), flag(upper, .false.), start(p), shared_size(p, x)), stat)
    end subroutine

    integer(c_size_t) function shared_size(p, x)
        real(c_double), intent(in) :: p(..), x(..)
        shared_size = size(p, kind=c_size_t)
        if (length(x) /= shared_size) error stop "lanefill: p and x must have the same size"
    end function

    subroutine fill_f64(rng, law, x, stat)
        type(lanefill_generator), intent(inout) :: rng
        type(lanefill_law), intent(in) :: law
        real(c_double), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_fill_f64(rng%handle, law%handle, start(x), length(x)), stat)
    end subroutine

    subroutine each_f64(rng, name, parameters, x, stat)
        type(lanefill_generator), intent(inout) :: rng
        character(*), intent(in) :: name
        type(lanefill_parameter), intent(in) :: parameters(:)
        real(c_double), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_each_f64(rng%handle, trim(name) // c_null_char, parameters, size(parameters, kind=c_size_t), &
                               start(x), length(x)), stat)
    end subroutine

    subroutine fill_f32(rng, law, x, stat)
        type(lanefill_generator), intent(inout) :: rng
        type(lanefill_law), intent(in) :: law
        real(c_float), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_fill_f32(rng%handle, law%handle, start(x), length(x)), stat)
    end subroutine

    subroutine each_f32(rng, name, parameters, x, stat)
        type(lanefill_generator), intent(inout) :: rng
        character(*), intent(in) :: name
        type(lanefill_parameter), intent(in) :: parameters(:)
        real(c_float), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_each_f32(rng%handle, trim(name) // c_null_char, parameters, size(parameters, kind=c_size_t), &
                               start(x), length(x)), stat)
    end subroutine

    subroutine fill_i64(rng, law, x, stat)
        type(lanefill_generator), intent(inout) :: rng
        type(lanefill_law), intent(in) :: law
        integer(c_int64_t), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_fill_i64(rng%handle, law%handle, start(x), length(x)), stat)
    end subroutine

    subroutine each_i64(rng, name, parameters, x, stat)
        type(lanefill_generator), intent(inout) :: rng
        character(*), intent(in) :: name
        type(lanefill_parameter), intent(in) :: parameters(:)
        integer(c_int64_t), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_each_i64(rng%handle, trim(name) // c_null_char, parameters, size(parameters, kind=c_size_t), &
                               start(x), length(x)), stat)
    end subroutine

    subroutine fill_i32(rng, law, x, stat)
        type(lanefill_generator), intent(inout) :: rng
        type(lanefill_law), intent(in) :: law
        integer(c_int32_t), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_fill_i32(rng%handle, law%handle, start(x), length(x)), stat)
    end subroutine

    subroutine each_i32(rng, name, parameters, x, stat)
        type(lanefill_generator), intent(inout) :: rng
        character(*), intent(in) :: name
        type(lanefill_parameter), intent(in) :: parameters(:)
        integer(c_int32_t), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_each_i32(rng%handle, trim(name) // c_null_char, parameters, size(parameters, kind=c_size_t), &
                               start(x), length(x)), stat)
    end subroutine

    subroutine points_f64(points, laws, x, stat)
        type(lanefill_points), intent(inout) :: points
        type(lanefill_law), contiguous, target, intent(in) :: laws(..)
        real(c_double), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_points_f64(points%handle, start(laws), length(laws), start(x), length(x)), stat)
    end subroutine

    subroutine points_f32(points, laws, x, stat)
        type(lanefill_points), intent(inout) :: points
        type(lanefill_law), contiguous, target, intent(in) :: laws(..)
        real(c_float), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_points_f32(points%handle, start(laws), length(laws), start(x), length(x)), stat)
    end subroutine

    subroutine points_i64(points, laws, x, stat)
        type(lanefill_points), intent(inout) :: points
        type(lanefill_law), contiguous, target, intent(in) :: laws(..)
        integer(c_int64_t), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_points_i64(points%handle, start(laws), length(laws), start(x), length(x)), stat)
    end subroutine

    subroutine points_i32(points, laws, x, stat)
        type(lanefill_points), intent(inout) :: points
        type(lanefill_law), contiguous, target, intent(in) :: laws(..)
        integer(c_int32_t), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_points_i32(points%handle, start(laws), length(laws), start(x), length(x)), stat)
    end subroutine

    subroutine multinomial_i64(rng, n, p, x, stat)
        type(lanefill_generator), intent(inout) :: rng
        real(c_double), contiguous, target, intent(in) :: p(..)
        integer(c_int64_t), contiguous, target, intent(inout) :: x(..)
        integer(c_int64_t), intent(in) :: n(:)
        integer, intent(out), optional :: stat
        call report(c_multinomial_i64(rng%handle, n, length(n), start(p), length(p), row_length(p), &
                                      start(x), length(x)), stat)
    end subroutine

    subroutine multinomial_i32(rng, n, p, x, stat)
        type(lanefill_generator), intent(inout) :: rng
        real(c_double), contiguous, target, intent(in) :: p(..)
        integer(c_int32_t), contiguous, target, intent(inout) :: x(..)
        integer(c_int32_t), intent(in) :: n(:)
        integer, intent(out), optional :: stat
        call report(c_multinomial_i32(rng%handle, int(n, c_int64_t), length(n), start(p), length(p), row_length(p), &
                                      start(x), length(x)), stat)
    end subroutine

    subroutine dirichlet_f64(rng, alpha, x, stat)
        type(lanefill_generator), intent(inout) :: rng
        real(c_double), contiguous, target, intent(in) :: alpha(..)
        real(c_double), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_dirichlet_f64(rng%handle, start(alpha), length(alpha), row_length(alpha), start(x), length(x)), stat)
    end subroutine

    subroutine dirichlet_f32(rng, alpha, x, stat)
        type(lanefill_generator), intent(inout) :: rng
        real(c_double), contiguous, target, intent(in) :: alpha(..)
        real(c_float), contiguous, target, intent(inout) :: x(..)
        integer, intent(out), optional :: stat
        call report(c_dirichlet_f32(rng%handle, start(alpha), length(alpha), row_length(alpha), start(x), length(x)), stat)
    end subroutine

    subroutine categorical_i64(rng, weights, x, logs, stat)
        type(lanefill_generator), intent(inout) :: rng
        real(c_double), contiguous, target, intent(in) :: weights(..)
        integer(c_int64_t), contiguous, target, intent(inout) :: x(..)
        logical, intent(in), optional :: logs
        integer, intent(out), optional :: stat
        call report(c_categorical_i64(rng%handle, start(weights), length(weights), row_length(weights), &
                                      flag(logs, .false.), start(x), length(x)), stat)
    end subroutine

    subroutine categorical_i32(rng, weights, x, logs, stat)
        type(lanefill_generator), intent(inout) :: rng
        real(c_double), contiguous, target, intent(in) :: weights(..)
        integer(c_int32_t), contiguous, target, intent(inout) :: x(..)
        logical, intent(in), optional :: logs
        integer, intent(out), optional :: stat
        call report(c_categorical_i32(rng%handle, start(weights), length(weights), row_length(weights), &
                                      flag(logs, .false.), start(x), length(x)), stat)
    end subroutine

    subroutine resample_i64(rng, weights, method, x, logs, stat)
        type(lanefill_generator), intent(inout) :: rng
        real(c_double), contiguous, target, intent(in) :: weights(..)
        integer(c_int64_t), contiguous, target, intent(inout) :: x(..)
        character(*), intent(in) :: method
        logical, intent(in), optional :: logs
        integer, intent(out), optional :: stat
        call report(c_resample_i64(rng%handle, start(weights), length(weights), flag(logs, .false.), &
                                   trim(method) // c_null_char, start(x), length(x)), stat)
    end subroutine

    subroutine resample_i32(rng, weights, method, x, logs, stat)
        type(lanefill_generator), intent(inout) :: rng
        real(c_double), contiguous, target, intent(in) :: weights(..)
        integer(c_int32_t), contiguous, target, intent(inout) :: x(..)
        character(*), intent(in) :: method
        logical, intent(in), optional :: logs
        integer, intent(out), optional :: stat
        call report(c_resample_i32(rng%handle, start(weights), length(weights), flag(logs, .false.), &
                                   trim(method) // c_null_char, start(x), length(x)), stat)
    end subroutine
end module
