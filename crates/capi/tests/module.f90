! Tests the Fortran module. The argument is the path of tests/known-answers.txt.
program module_test
    use, intrinsic :: iso_c_binding
    use lanefill
    implicit none
    type(lanefill_generator) :: rng
    type(lanefill_law) :: law
    integer(c_int64_t) :: table(0:255)

    call shapes()
    call narrow_counts()
    call rows()
    call indices()
    call quantiles()
    call point_sets()
    call models()
    call known_answers()

contains

    subroutine check(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        if (.not. holds) error stop what
    end subroutine

    subroutine begin(text)
        character(*), intent(in) :: text
        call lanefill_free(rng)
        call lanefill_free(law)
        call lanefill_new(rng, 42)
        call lanefill_new(law, text)
    end subroutine

    logical function same(a, b)
        real(c_double), intent(in) :: a(:), b(:)
        same = all(transfer(a, [0_c_int64_t]) == transfer(b, [0_c_int64_t]))
    end function

    subroutine shapes()
        real(c_double) :: line(37), cube(2, 3, 4), wide(6, 2), one, none(0)
        integer(c_int8_t), allocatable :: state(:)
        integer :: stat
        call begin("normal")
        call lanefill_save(rng, state)
        call lanefill_fill(rng, law, line)
        call lanefill_free(rng)
        call lanefill_restore(rng, state)
        wide = 0
        call lanefill_fill(rng, law, cube)
        call lanefill_fill(rng, law, none)
        call lanefill_fill(rng, law, one)
        call lanefill_fill(rng, law, wide(1:6:2, :))
        call check(same([cube, one, wide(1:6:2, :)], line(:31)), "ranks and sections")
        call check(maxval(abs(wide(2:6:2, :))) <= 0, "the rest of a section's array")
        call lanefill_free(law)
        call lanefill_new(law, "gamma(-1)", stat)
        call check(stat == 2, "a bad law")
        call check(index(lanefill_last_error(), "shape") > 0, "its message")
    end subroutine

    subroutine narrow_counts()
        character(48), parameter :: fit(*) = [character(48) :: "poisson(2e9)", "geometric(0.01)", &
            "integers(-2147483648, 2147483647)", "multinomial(9, [0.5, 0.25, 0.25])", "compound(poisson(3), poisson(5))"]
        character(48), parameter :: unfit(*) = [character(48) :: "poisson(2.1474e9)", "integers(0, 2147483648)", &
            "zeta(2)", "multinomial(3e9, [0.5, 0.5])", "compound(poisson(3), poisson(1e9))", "normal", "bits"]
        integer(c_int64_t) :: long(6000)
        integer :: short(3, 2000), stat, i
        real(c_double), target :: rates(3)
        do i = 1, size(fit)
            call begin(fit(i))
            call lanefill_fill(rng, law, long)
            call begin(fit(i))
            call lanefill_fill(rng, law, short)
            call check(all([short] == long), fit(i))
        end do
        short = -1
        do i = 1, size(unfit)
            call begin(unfit(i))
            call lanefill_fill(rng, law, short, stat)
            call check(stat == 4 .and. all(short == -1), unfit(i))
        end do
        rates = [0d0, 1d6, 1d12]
        call lanefill_fill(rng, "poisson", [lanefill_parameter(reals=c_loc(rates), len=3)], short(:, 1), stat)
        call check(stat == 4 .and. all(short == -1), "a rate whose count does not fit")
        call lanefill_fill(rng, "poisson", [lanefill_parameter(reals=c_loc(rates), len=2)], short(:2, 1))
        call check(short(1, 1) == 0 .and. abs(short(2, 1) - 1000000) < 6000, "a rate for each element")
    end subroutine

    subroutine rows()
        real(c_double) :: p(3, 4), shares(3, 4), want(3, 4)
        real(c_float) :: singles(3, 4)
        integer(c_int64_t) :: wide(3, 4)
        integer :: counts(3, 4), stat
        p = spread([0.25_c_double, 0.125_c_double, 0.625_c_double], 2, 4)
        call begin("multinomial(20, [0.25, 0.125, 0.625])")
        call lanefill_fill(rng, law, want)
        call begin("uniform")
        call lanefill_multinomial(rng, [20_c_int64_t], p, wide)
        call check(all(wide == nint(want)), "multinomial rows")
        call lanefill_multinomial(rng, [0, 1, 50, 900], p, counts)
        call check(all(sum(counts, 1) == [0, 1, 50, 900]), "trials for each row")
        call lanefill_multinomial(rng, [5], p, counts(:, :3), stat)
        call check(stat == 3, "too few rows")

        call begin("dirichlet([0.25, 0.125, 0.625])")
        call lanefill_fill(rng, law, want)
        call begin("uniform")
        call lanefill_dirichlet(rng, p, shares)
        call check(all(transfer(shares, [0_c_int8_t]) == transfer(want, [0_c_int8_t])), "Dirichlet rows")
        call begin("uniform")
        call lanefill_dirichlet(rng, p, singles)
        call check(all(abs(singles - want) < 1e-7), "Dirichlet rows of 32 bits")
    end subroutine

    subroutine indices()
        real(c_double), parameter :: weights(3, 2) = reshape([0, 0, 5, 2, 0, 0], [3, 2])
        integer(c_int64_t) :: wide(4)
        integer :: narrow(4), one, stat
        call begin("uniform")
        call lanefill_categorical(rng, weights, wide(:2))
        call check(all(wide(:2) == [2, 0]), "an index for each row")
        call lanefill_categorical(rng, 1000 * weights - 20000, narrow(:2), logs=.true.)
        call check(all(narrow(:2) == [2, 0]), "an index by logarithms")
        call lanefill_categorical(rng, weights(:, 1), one)
        call check(one == 2, "one index")
        call lanefill_resample(rng, [0.5_c_double, 0.0_c_double, 0.25_c_double, 0.25_c_double], "systematic ", narrow)
        call check(all(narrow == [0, 0, 2, 3]), "resampling")
        call lanefill_resample(rng, [-1e4_c_double, -1e4_c_double], "residual", wide, logs=.true.)
        call check(all(wide == [0, 0, 1, 1]), "resampling by logarithms")
        call lanefill_resample(rng, weights, "best", wide, stat=stat)
        call check(stat == 5, "an unknown method")
    end subroutine

    subroutine quantiles()
        real(c_double) :: x(2, 2), p(2, 2), one
        integer :: stat
        call begin("exponential")
        call lanefill_quantile(law, reshape([0d0, 0.25d0, 0.5d0, 0.75d0], [2, 2]), x)
        call check(maxval(abs([x] + log([1d0, 0.75d0, 0.5d0, 0.25d0]))) < 1d-12, "quantiles")
        call lanefill_cdf(law, x, p, upper=.true.)
        call check(maxval(abs([p] - [1d0, 0.75d0, 0.5d0, 0.25d0])) < 1d-12, "upper tails")
        call lanefill_quantile(law, exp(-40d0), one, upper=.true.)
        call check(abs(one - 40) < 1d-11, "an upper quantile of one number")
        call lanefill_quantile(law, 2d0, one, stat=stat)
        call check(stat == 2, "a probability above 1")
    end subroutine

    subroutine point_sets()
        type(lanefill_points) :: points
        type(lanefill_law) :: laws(2)
        real(c_double) :: x(2, 4), later(2, 2)
        real(c_float) :: halves(2, 2)
        integer(c_int64_t) :: long(2, 4)
        integer :: short(2, 4), stat, i
        call begin("uniform")
        call lanefill_new_sobol(points, 2, 0, scramble=.false.)
        call lanefill_fill(points, law, x)
        call check(same(x(1, :), [0d0, 0.5d0, 0.75d0, 0.25d0]), "unscrambled points")
        call lanefill_free(points)

        call lanefill_new_sobol(points, 2, 7, stream=3_c_int64_t)
        call lanefill_fill(points, law, x)
        call lanefill_free(points)
        call lanefill_new_sobol(points, 2, 7_c_int64_t, 3)
        call lanefill_set_threads(points, 2)
        call lanefill_skip(points, 2)
        call lanefill_fill(points, law, later)
        call check(minval(x) > 0 .and. same([later], [x(:, 3:)]), "a shard of scrambled points")
        call lanefill_free(points)

        call lanefill_new_antithetic(points, 2, 7)
        call lanefill_fill(points, law, halves)
        call check(maxval(abs(sum(halves, 2) - 1)) < 1e-6, "an antithetic pair")
        call lanefill_free(points)

        call lanefill_new(laws(1), "integers(1, 4)")
        call lanefill_new(laws(2), "poisson(1000)")
        call lanefill_new_latin_hypercube(points, 2, 4, 7)
        call lanefill_fill(points, laws, long)
        call lanefill_fill(points, laws, short, stat)
        call check(stat == 3, "points past the last")
        call lanefill_free(points)
        call lanefill_new_latin_hypercube(points, 2, 4, 7)
        call begin("poisson(3e9)")
        call lanefill_fill(points, [laws(1), law], short, stat)
        call check(stat == 4, "points of counts that do not fit")
        call lanefill_fill(points, laws, short)
        call check(all(short == long) .and. all([(count(short(1, :) == i) == 1, i=1, 4)]), "a Latin hypercube")
        call lanefill_free(points)
        call lanefill_free(laws(1))
        call lanefill_free(laws(2))
    end subroutine

    ! zlib's CRC-32, for a little-endian machine.
    character(8) function checksum(bytes)
        integer(c_int8_t), intent(in) :: bytes(:)
        integer(c_int64_t), parameter :: ones = 4294967295_c_int64_t
        integer(c_int64_t) :: crc
        integer :: i
        crc = ones
        do i = 1, size(bytes)
            crc = ieor(shiftr(crc, 8), table(iand(ieor(crc, int(bytes(i), c_int64_t)), 255_c_int64_t)))
        end do
        write (checksum, "(z8.8)") ieor(crc, ones)
    end function

    subroutine models()
        real(c_double) :: paths(2, 100)
        call begin("model(""def f(rng, rate): n = rng.poisson(rate); return {'n': n, 'twice': 2 * n}"", rate=50)")
        call check(lanefill_dim(law) == 2, "a model's dimension")
        call check(lanefill_column(law, 2) == "twice", "a model's columns")
        call lanefill_fill(rng, law, paths)
        call check(same(2 * paths(1, :), paths(2, :)) .and. minval(paths) > 10, "a model's rows")
    end subroutine

    subroutine known_answers()
        character(8192) :: line
        character(4096) :: fields(7)
        character(8) :: got, want
        real(c_double), allocatable :: doubles(:, :)
        real(c_float), allocatable :: singles(:, :)
        integer(c_int64_t), allocatable :: counts(:, :)
        integer(c_int64_t) :: crc
        integer :: file, stat, i, k, count, checked
        do i = 0, 255
            table(i) = i
            do k = 1, 8
                table(i) = ieor(shiftr(table(i), 1), iand(table(i), 1_c_int64_t) * 3988292384_c_int64_t)
            end do
        end do
        call get_command_argument(1, line)
        open (newunit=file, file=line, action="read")
        checked = 0
        do
            read (file, "(a)", iostat=stat) line
            if (stat /= 0) exit
            if (line(1:1) == "#" .or. line(1:5) == "rust:") cycle
            do i = 1, 7
                fields(i) = line(:index(line, " | ") - 1)
                line = line(index(line, " | ") + 3:)
            end do
            if (fields(2) == "u64") cycle
            call begin(fields(1))
            if (fields(3) /= "42") then
                ! The one other place in the file.
                call lanefill_free(rng)
                call lanefill_new(rng, -1, 7)
                call lanefill_skip(rng, law, 1000000000001_c_int64_t, single=fields(2) == "f32")
            end if
            read (fields(6), *) count
            allocate (doubles(lanefill_dim(law), count), singles(lanefill_dim(law), count), counts(lanefill_dim(law), count))
            if (fields(2) == "f64") then
                call lanefill_fill(rng, law, doubles)
                got = checksum(transfer(doubles, [0_c_int8_t]))
            else if (fields(2) == "f32") then
                call lanefill_fill(rng, law, singles)
                got = checksum(transfer(singles, [0_c_int8_t]))
            else
                call lanefill_fill(rng, law, counts)
                got = checksum(transfer(counts, [0_c_int8_t]))
            end if
            deallocate (doubles, singles, counts)
            read (fields(7), "(z8)") crc
            write (want, "(z8.8)") crc
            call check(got == want, trim(fields(1)))
            checked = checked + 1
        end do
        call check(checked > 0, "no known answers")
        print "(i0, a)", checked, " known answers hold in Fortran"
    end subroutine
end program
