/* The loops over a pulse's slices, with a spin in each lane. Compiled once for each width. */

LANES_INLINE lanes lanes_at(twospin_column column, size_t first, size_t count)
{
    lanes values = {0};
    lanes_load(&values, column, first, count);
    return values;
}

/* ux, uy, offset and duration of one slice. */
#define SLICE(pulse, k, scale, offset) \
    (scale) * (pulse).fields[2 * (k)], (scale) * (pulse).fields[2 * (k) + 1], (offset), \
        lanes_of((pulse).durations.values[(k) * (pulse).durations.step])

static void forward(twospin_pulse pulse, size_t count, const twospin_column *spins, double *const *rows)
{
    enum { BLOCK = 16 }; /* apart from the chain of products, the slices' long sums can overlap */
    for (size_t first = 0; first < count; first += LANES) {
        const lanes offset = lanes_at(spins[0], first, count), scale = lanes_at(spins[1], first, count);
        lanes_composed_values q = {{lanes_of(1.0)}};
        for (ptrdiff_t start = 0; start < pulse.slices; start += BLOCK) {
            const ptrdiff_t size = pulse.slices - start < BLOCK ? pulse.slices - start : BLOCK;
            lanes_slice_rotation_values slices[BLOCK];
            for (ptrdiff_t k = 0; k < size; k++)
                slices[k] = lanes_slice_rotation((const lanes[]){SLICE(pulse, start + k, scale, offset)});
            for (ptrdiff_t k = 0; k < size; k++) {
                const lanes *p = slices[k].out;
                q = lanes_composed(
                    (const lanes[]){p[0], p[1], p[2], p[3], q.out[0], q.out[1], q.out[2], q.out[3]});
            }
        }
        lanes_store(rows, q.out, 4, first, count);
    }
}

LANES_INLINE void put(double *slopes, ptrdiff_t row, lanes values, size_t first, size_t count, int summed)
{
    if (summed) {
        lanes sum;
        memcpy(&sum, slopes + row * LANES, sizeof sum);
        sum += values;
        memcpy(slopes + row * LANES, &sum, sizeof sum);
    } else if (count - first >= LANES)
        memcpy(slopes + row * count + first, &values, sizeof values);
    else
        for (size_t i = 0; first + i < count; i++)
            slopes[row * count + first + i] = values[i];
}

static void backward(twospin_pulse pulse, size_t count, const twospin_column *spins, double *slopes, int summed)
{
    for (size_t first = 0; first < count; first += LANES) {
        const lanes offset = lanes_at(spins[0], first, count), scale = lanes_at(spins[1], first, count);
        lanes weight = lanes_at(spins[2], first, count), m[3], by_duration = {0};
        EACH_LANE(i) weight[i] = first + i < count ? weight[i] : 0.0;
        if (summed && !lanes_any(weight != 0.0))
            continue;
        for (int j = 0; j < 3; j++)
            m[j] = weight * lanes_at(spins[3 + j], first, count);
        for (ptrdiff_t k = pulse.slices - 1; k >= 0; k--) {
            const lanes_slice_slopes_values step
                = lanes_slice_slopes((const lanes[]){m[0], m[1], m[2], SLICE(pulse, k, scale, offset)});
            m[0] = step.out[0], m[1] = step.out[1], m[2] = step.out[2];
            put(slopes, k, scale * step.out[3], first, count, summed);
            put(slopes, pulse.slices + k, scale * step.out[4], first, count, summed);
            by_duration += step.out[5];
        }
        put(slopes, 2 * pulse.slices, by_duration, first, count, summed);
    }
}

#define JOINED(name, width) name##width
#define OF_WIDTH(name, width) JOINED(name, width)
const twospin_propagator OF_WIDTH(twospin_propagator_, LANES) = {forward, backward};
