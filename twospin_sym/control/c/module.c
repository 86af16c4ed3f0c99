/* The Python module twospin_sym._compiled: the batch functions of generated/c/lanes, its
 * propagator, and the inner loop of a piecewise polynomial.
 */

#define Py_LIMITED_API 0x030B0000
#include <Python.h>
#include <stdint.h>
#include <string.h>

#include "twospin_batch.h"

enum { MOST_COLUMNS = 64, MANY = 64 }; /* for fewer points, handing over the GIL costs too much */

static int view_doubles(PyObject *array, int dimensions, int flags, Py_buffer *view)
{
    if (PyObject_GetBuffer(array, view, PyBUF_STRIDES | PyBUF_FORMAT | flags) < 0)
        return 0;
    /* NumPy writes "=d" for an array that is not aligned. */
    if (view->ndim == dimensions && strcmp(view->format, "d") == 0)
        return 1;
    PyBuffer_Release(view);
    PyErr_Format(PyExc_TypeError, "expected aligned doubles in %d dimensions", dimensions);
    return 0;
}

static twospin_column column_of(const Py_buffer *view)
{
    return (twospin_column){view->buf, view->shape[0] == 1 ? 0 : view->strides[0] / (Py_ssize_t)sizeof(double)};
}

static const twospin_batch *find(int lanes, const char *name)
{
    const twospin_batch *batch = twospin_find_batch(name, lanes);
    if (!batch)
        PyErr_Format(PyExc_ValueError, "%s is not compiled for %d lanes", name, lanes);
    return batch;
}

static PyObject *evaluate(PyObject *module, PyObject *arguments)
{
    const char *name;
    int lanes, viewed = 0;
    double numbers[MOST_COLUMNS];
    PyObject *inputs, *outputs, *last = Py_None, *result = NULL;
    Py_buffer table, views[MOST_COLUMNS + 1];
    twospin_column from[MOST_COLUMNS];
    double *to[MOST_COLUMNS];
    const twospin_batch *batch;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "siO!O|O", &name, &lanes, &PyTuple_Type, &inputs, &outputs, &last)
        || !(batch = find(lanes, name)) || !view_doubles(outputs, 2, PyBUF_WRITABLE, &table))
        return NULL;

    const Py_ssize_t count = table.shape[1];
    const int rows = batch->outputs - (last != Py_None);
    int fits = PyTuple_Size(inputs) == batch->inputs && table.shape[0] == rows
        && batch->inputs <= MOST_COLUMNS && batch->outputs <= MOST_COLUMNS
        && (count < 2 || table.strides[1] == sizeof(double));
    for (int k = 0; fits && k < batch->inputs; k++) {
        PyObject *input = PyTuple_GetItem(inputs, k);
        if (PyFloat_Check(input)) {
            numbers[k] = PyFloat_AsDouble(input);
            from[k] = (twospin_column){&numbers[k], 0};
            continue;
        }
        if (!view_doubles(input, 1, 0, &views[viewed]))
            goto release;
        const Py_buffer *view = &views[viewed++];
        from[k] = column_of(view);
        fits = view->shape[0] == 1 || view->shape[0] == count;
    }
    if (fits && last != Py_None) {
        if (!view_doubles(last, 1, PyBUF_C_CONTIGUOUS | PyBUF_WRITABLE, &views[viewed]))
            goto release;
        to[rows] = views[viewed].buf;
        fits = views[viewed++].shape[0] == count;
    }
    if (!fits) {
        PyErr_Format(PyExc_ValueError, "the arrays do not fit %s", name);
        goto release;
    }
    for (int k = 0; k < rows; k++)
        to[k] = (double *)((char *)table.buf + k * table.strides[0]);

    PyThreadState *thread = count >= MANY ? PyEval_SaveThread() : NULL;
    batch->run((size_t)count, from, to);
    if (thread)
        PyEval_RestoreThread(thread);
    result = Py_NewRef(Py_None);
release:
    while (viewed)
        PyBuffer_Release(&views[--viewed]);
    PyBuffer_Release(&table);
    return result;
}

static PyObject *propagate(PyObject *module, PyObject *arguments)
{
    enum { TABLE, FIELDS, DURATIONS, SPINS, FORWARD = SPINS + 2, BACKWARD = SPINS + 6 };
    int lanes, summed, viewed = 0;
    Py_ssize_t count;
    PyObject *arrays, *result = NULL;
    Py_buffer views[BACKWARD];
    twospin_column columns[BACKWARD];
    (void)module;
    if (!PyArg_ParseTuple(arguments, "inpO!", &lanes, &count, &summed, &PyTuple_Type, &arrays))
        return NULL;
    const twospin_propagator *propagator = twospin_find_propagator(lanes);
    const Py_ssize_t given = PyTuple_Size(arrays);
    int fits = propagator && count >= 0 && (given == FORWARD || given == BACKWARD);
    for (; fits && viewed < given; viewed++) {
        const int whole = viewed < DURATIONS;
        const int flags = (whole ? PyBUF_C_CONTIGUOUS : 0) | (viewed == TABLE ? PyBUF_WRITABLE : 0);
        if (!view_doubles(PyTuple_GetItem(arrays, viewed), 1 + whole, flags, &views[viewed]))
            goto release;
        const Py_ssize_t size = views[viewed].shape[0];
        fits = whole || size == 1 || size == (viewed == DURATIONS ? views[FIELDS].shape[0] : count);
        columns[viewed] = column_of(&views[viewed]);
    }
    if (!fits || views[FIELDS].shape[1] != 2
        || views[TABLE].shape[0] != (given == FORWARD ? 4 : 2 * views[FIELDS].shape[0] + 1)
        || views[TABLE].shape[1] != (given == BACKWARD && summed ? lanes : count)) {
        PyErr_SetString(PyExc_ValueError, "the arrays do not fit the propagator");
        goto release;
    }
    const twospin_pulse pulse = {views[FIELDS].shape[0], views[FIELDS].buf, columns[DURATIONS]};
    double *table = views[TABLE].buf;
    Py_BEGIN_ALLOW_THREADS
    if (given == FORWARD)
        propagator->forward(pulse, (size_t)count, &columns[SPINS],
            (double *[]){table, table + count, table + 2 * count, table + 3 * count});
    else
        propagator->backward(pulse, (size_t)count, &columns[SPINS], table, summed);
    Py_END_ALLOW_THREADS
    result = Py_NewRef(Py_None);
release:
    while (viewed)
        PyBuffer_Release(&views[--viewed]);
    return result;
}

enum { FUNCTIONS = 4, ABREAST = 4 }; /* several points at once hide the latency of Horner's rule */
typedef double pair __attribute__((vector_size(16), aligned(8), may_alias));

/* As `_horner` of extremal/pieces.py, which says how a key names a piece and a place in it. */
static void horner(const Py_buffer *polynomials, int shift, const Py_buffer *keys, double *rows)
{
    const Py_ssize_t count = keys->shape[0], terms = polynomials->shape[1];
    const int64_t width = (int64_t)1 << shift, most = polynomials->shape[0] * width - 1;
    const int64_t *given = keys->buf;
    const pair(*coefficients)[FUNCTIONS / 2] = polynomials->buf;
    const double scale = 2.0 / (double)width;
    for (Py_ssize_t first = 0; first < count; first += ABREAST) {
        const pair(*term[ABREAST])[FUNCTIONS / 2];
        pair sum[ABREAST][FUNCTIONS / 2];
        double x[ABREAST];
        Py_ssize_t point[ABREAST];
        for (int i = 0; i < ABREAST; i++) {
            point[i] = first + i < count ? first + i : count - 1;
            int64_t key = given[point[i]];
            key = key < 0 ? 0 : key > most ? most : key;
            term[i] = coefficients + (key >> shift) * terms;
            x[i] = (double)(key & (width - 1)) * scale - 1.0;
            for (int j = 0; j < FUNCTIONS / 2; j++)
                sum[i][j] = term[i][0][j];
        }
        for (Py_ssize_t k = 1; k < terms; k++)
            for (int i = 0; i < ABREAST; i++)
                for (int j = 0; j < FUNCTIONS / 2; j++)
                    sum[i][j] = sum[i][j] * x[i] + term[i][k][j];
        for (int i = 0; i < ABREAST; i++)
            for (int j = 0; j < FUNCTIONS; j++)
                rows[j * count + point[i]] = sum[i][j / 2][j % 2];
    }
}

static PyObject *evaluate_pieces(PyObject *module, PyObject *arguments)
{
    int shift, viewed = 0;
    PyObject *arrays[3], *result = NULL;
    Py_buffer views[3], *polynomials = &views[0], *keys = &views[1], *table = &views[2];
    const int dimensions[] = {3, 1, 2}, flags[] = {0, 0, PyBUF_WRITABLE};
    (void)module;
    if (!PyArg_ParseTuple(arguments, "OiOO", &arrays[0], &shift, &arrays[1], &arrays[2]))
        return NULL;
    for (; viewed < 3; viewed++)
        if (!view_doubles(arrays[viewed], dimensions[viewed], PyBUF_C_CONTIGUOUS | flags[viewed],
                &views[viewed]))
            goto release;
    if (shift < 0 || shift > 52 || !polynomials->len || polynomials->shape[0] > 1024
        || polynomials->shape[2] != FUNCTIONS
        || table->shape[0] != FUNCTIONS || table->shape[1] != keys->shape[0]) {
        PyErr_SetString(PyExc_ValueError, "the arrays do not fit the pieces");
        goto release;
    }
    Py_BEGIN_ALLOW_THREADS
    horner(polynomials, shift, keys, table->buf);
    Py_END_ALLOW_THREADS
    result = Py_NewRef(Py_None);
release:
    while (viewed)
        PyBuffer_Release(&views[--viewed]);
    return result;
}

static PyMethodDef methods[] = {
    {"evaluate_pieces", evaluate_pieces, METH_VARARGS,
        "evaluate_pieces(polynomials, shift, keys, outputs): fill a row for each function."},
    {"propagate", propagate, METH_VARARGS,
        "propagate(lanes, count, summed, (table, fields, durations, *spins)): see twospin_batch.h."},
    {"evaluate", evaluate, METH_VARARGS,
        "evaluate(name, lanes, inputs, outputs, last=None): fill a row of `outputs` for each output.\n"
        "The last output goes to `last`, if that is given."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition
    = {PyModuleDef_HEAD_INIT, .m_name = "twospin_sym._compiled", .m_methods = methods};

#define QUOTED(x) #x
#define TEXT(x) QUOTED(x)

PyMODINIT_FUNC PyInit__compiled(void)
{
    PyObject *module = PyModule_Create(&definition);
    if (module
        && (PyModule_AddIntConstant(module, "MOST_LANES", twospin_most_lanes()) < 0
            || PyModule_AddStringConstant(module, "DIGEST", TEXT(SOURCE_DIGEST)) < 0))
        Py_CLEAR(module);
    return module;
}
